package io.skytile.formats.internal.io;

import java.io.IOException;
import java.io.InputStream;

/** A source's bytes from the start. Closing the stream leaves the source open. */
public final class SourceStream extends InputStream {
  private final ByteSource source;
  private long position;

  public SourceStream(ByteSource source) {
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] out, int offset, int length) throws IOException {
    int count = (int) Math.min(length, source.length() - position);
    if (count == 0) {
      return length == 0 ? 0 : -1;
    }
    source.read(position, out, offset, count);
    position += count;
    return count;
  }
}
