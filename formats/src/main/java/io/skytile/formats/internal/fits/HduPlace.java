package io.skytile.formats.internal.fits;

/** Where an image stands in the FITS file that it is written to. */
public enum HduPlace {
  /** It is the whole file. */
  ALONE,
  /** It is the primary image, and extensions follow. */
  PRIMARY,
  EXTENSION
}
