package io.skytile.formats.internal.image.encode;

import java.util.Locale;

/** How an output's samples are compressed. Each format takes some of these. */
public enum Codec {
  /** What the output's name implies: none, except for .fz and .png. */
  DEFAULT,
  NONE,
  RICE,
  DEFLATE,
  ZSTD,
  LZW;

  /** Reads a codec's name in any letter case; gzip is FITS's word for deflate. */
  public static Codec parse(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "none" -> NONE;
      case "rice" -> RICE;
      case "deflate", "gzip" -> DEFLATE;
      case "zstd" -> ZSTD;
      case "lzw" -> LZW;
      default ->
          throw new IllegalArgumentException(
              "'" + text + "' is not a codec; use none, rice, gzip, deflate, zstd or lzw");
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
