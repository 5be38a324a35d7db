package io.skytile.formats.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** A file that is read by position. Not thread-safe. */
public interface ByteSource extends Closeable {
  /** The file's name as messages show it. */
  String name();

  /** The length in bytes; after decompression for a .gz or .bz2 file. */
  long length() throws IOException;

  /** Reads exactly {@code length} bytes, or fails with a BadInputException if the file ends. */
  void read(long position, byte[] out, int offset, int length) throws IOException;
}
