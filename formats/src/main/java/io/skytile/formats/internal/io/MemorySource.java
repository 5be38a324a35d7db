package io.skytile.formats.internal.io;

import java.io.IOException;

/** The first {@code length} bytes of an array. */
record MemorySource(String name, byte[] bytes, long length) implements ByteSource {
  @Override
  public void read(long position, byte[] out, int offset, int count) throws IOException {
    ByteSources.requireRange(this, position, count);
    System.arraycopy(bytes, (int) position, out, offset, count);
  }

  @Override
  public void close() {}
}
