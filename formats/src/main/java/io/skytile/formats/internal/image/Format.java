package io.skytile.formats.internal.image;

/** The file formats that hold images. */
public enum Format {
  FITS,
  TIFF,
  ENVI
}
