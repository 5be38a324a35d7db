package io.skytile.formats.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A file that is read by position. Not thread-safe. */
public interface ByteSource extends Closeable {
  /** The file's name as messages show it. */
  String name();

  /** The length in bytes; after decompression for a .gz or .bz2 file. */
  long length() throws IOException;

  /** Reads exactly {@code length} bytes, or fails with a BadInputException if the file ends. */
  void read(long position, byte[] out, int offset, int length) throws IOException;

  /** Likewise fills what remains of a buffer. */
  default void read(long position, ByteBuffer out) throws IOException {
    byte[] bytes = new byte[out.remaining()];
    read(position, bytes, 0, bytes.length);
    out.put(bytes);
  }

  /** The first {@code count} bytes, or all if there are fewer. */
  default byte[] start(int count) throws IOException {
    byte[] start = new byte[(int) Math.min(count, length())];
    read(0, start, 0, start.length);
    return start;
  }
}
