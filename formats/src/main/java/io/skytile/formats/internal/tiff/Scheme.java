package io.skytile.formats.internal.tiff;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import java.util.Map;

/** The compression schemes that can be read; the first code is the one that is written. */
enum Scheme {
  NONE(1),
  LZW(5),
  DEFLATE(8, 32946),
  ZSTD(50000),
  LZMA(34925),
  PACKBITS(32773),
  JPEG(7),
  FAX(2, 3, 4);

  private static final Map<Long, String> UNSUPPORTED =
      Map.ofEntries(
          Map.entry(6L, "old-style JPEG"),
          Map.entry(32766L, "NeXT"),
          Map.entry(32809L, "ThunderScan"),
          Map.entry(32909L, "PixarLog"),
          Map.entry(33003L, "JPEG 2000"),
          Map.entry(33005L, "JPEG 2000"),
          Map.entry(34661L, "JBIG"),
          Map.entry(34676L, "SGI LogLuv"),
          Map.entry(34677L, "SGI LogLuv"),
          Map.entry(34712L, "JPEG 2000"),
          Map.entry(34887L, "LERC"),
          Map.entry(50001L, "WebP"),
          Map.entry(50002L, "JPEG XL"),
          Map.entry(52546L, "JPEG XL"));

  private final int[] codes;

  Scheme(int... codes) {
    this.codes = codes;
  }

  static Scheme of(ByteSource source, long code) throws BadInputException {
    for (Scheme scheme : values()) {
      for (int known : scheme.codes) {
        if (known == code) {
          return scheme;
        }
      }
    }
    throw TiffFaults.unsupported(
        source, "compression " + code + " (" + UNSUPPORTED.getOrDefault(code, "unknown") + ")");
  }

  int code() {
    return codes[0];
  }

  /** The other schemes ignore the Predictor tag, as in libtiff. */
  boolean predicts() {
    return this == LZW || this == DEFLATE || this == ZSTD || this == LZMA;
  }
}
