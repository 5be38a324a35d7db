package io.skytile.formats.internal.io;

import java.io.IOException;

/** An array in the place of a file. */
public record MemorySource(String name, byte[] bytes) implements ByteSource {
  @Override
  public long length() {
    return bytes.length;
  }

  @Override
  public void read(long position, byte[] out, int offset, int count) throws IOException {
    ByteSources.requireRange(this, position, count);
    System.arraycopy(bytes, (int) position, out, offset, count);
  }

  @Override
  public void close() {}
}
