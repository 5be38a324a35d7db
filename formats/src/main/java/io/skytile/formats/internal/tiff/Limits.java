package io.skytile.formats.internal.tiff;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;

/** What a file may claim, far above real files. Each is checked before anything is allocated. */
enum Limits {
  DIRECTORIES("IFDs", 1 << 17),
  TAGS("tags in one IFD", 4096),
  HEADER_BYTES("bytes of tag values in one IFD", 64 << 20),
  SIDE("pixels on a side", 1 << 28),
  BANDS("bands", 65_535),
  CHUNKS("strips or tiles", 1 << 26),
  ROW_BYTES("bytes in one row of a strip or tile", 128 << 20),
  TILE_BYTES("bytes in one decoded tile", 1 << 30),
  /** For codecs that cannot stream. */
  WHOLE_CHUNK_BYTES("bytes in one decoded JPEG or fax strip or tile", 256 << 20);

  private final String what;
  private final long most;

  Limits(String what, long most) {
    this.what = what;
    this.most = most;
  }

  long most() {
    return most;
  }

  /** Takes {@code claimed} as unsigned. */
  int check(ByteSource source, long claimed) throws BadInputException {
    if (Long.compareUnsigned(claimed, most) > 0) {
      throw new BadInputException(
          source.name(),
          "it claims " + Long.toUnsignedString(claimed) + " " + what + ", and the limit is " + most,
          "If the file is sound, rewrite it in smaller pieces with gdal_translate.");
    }
    return (int) claimed;
  }
}
