package io.skytile.formats.internal.io;

import java.io.IOException;

/** A source's bytes from the start. Closing the stream leaves the source open. */
public final class SourceStream extends BulkInputStream {
  private final ByteSource source;
  private long position;

  public SourceStream(ByteSource source) {
    this.source = source;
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
