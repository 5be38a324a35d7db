package io.skytile.formats.internal.tiff;

import java.io.IOException;

/** A codec's complaint, as a phrase; its caller adds the file and the chunk. */
final class CorruptChunkException extends IOException {
  private static final long serialVersionUID = 1;

  CorruptChunkException(String reason) {
    super(reason);
  }

  static CorruptChunkException tooLong() {
    return new CorruptChunkException("it decodes to more bytes than it has room for");
  }

  static CorruptChunkException tooShort(long decoded, long needed) {
    return new CorruptChunkException("it decodes to " + decoded + " of " + needed + " bytes");
  }
}
