package io.skytile.formats.internal.tiff;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;

/** The two kinds of refusal, each with its remedy. */
final class TiffFaults {
  private TiffFaults() {}

  static BadInputException damaged(ByteSource source, String reason) {
    return new BadInputException(source.name(), reason, "Copy it from the archive again.");
  }

  static BadInputException unsupported(ByteSource source, String feature) {
    return new BadInputException(
        source.name(),
        feature + " is not supported",
        "Rewrite it with gdal_translate -co COMPRESS=DEFLATE.");
  }
}
