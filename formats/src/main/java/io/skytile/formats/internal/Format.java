package io.skytile.formats.internal;

/** The file formats that hold images. */
public enum Format {
  FITS,
  TIFF,
  ENVI
}
