package io.skytile.formats.internal.tiff;

import java.io.IOException;
import java.io.InputStream;

/** One codec's decoder. Not thread-safe. */
interface Decompressor extends AutoCloseable {
  /** The bytes past the end of the input, and of the output, that a decoder may touch. */
  int SLACK = 320;

  /**
   * Decodes one whole chunk to the start of {@code out}, and returns its length.
   *
   * @param room the most that the chunk may hold; both arrays have {@link #SLACK} to spare
   * @throws CorruptChunkException if the codec can tell that the input is damaged
   */
  int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException;

  /** Frees native memory. */
  @Override
  default void close() {}

  /** A decoder that also works in bounded memory, for a chunk of any size. */
  interface Streaming extends Decompressor {
    /** The decoded bytes. A checksum is checked when the stream's end is read. */
    InputStream stream(InputStream in) throws IOException;
  }

  /** {@link #decode} by way of a stream of decoded bytes, which is closed. */
  static int drain(InputStream decoded, byte[] out, int room) throws IOException {
    try (decoded) {
      int length = decoded.readNBytes(out, 0, room);
      if (decoded.read() >= 0) {
        throw CorruptChunkException.tooLong();
      }
      return length;
    }
  }
}
