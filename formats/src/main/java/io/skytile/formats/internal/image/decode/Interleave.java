package io.skytile.formats.internal.image.decode;

/** The order in which uncompressed samples of several bands are stored. */
public enum Interleave {
  /** Band after band, as in a FITS cube. */
  BSQ,
  /** Each row in all its bands, then the next row. */
  BIL,
  /** Each pixel in all its bands, then the next pixel. */
  BIP
}
