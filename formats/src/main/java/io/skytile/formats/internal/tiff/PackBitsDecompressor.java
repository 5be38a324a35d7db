package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.io.BulkInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Run-length coding: a signed count, then that many bytes plus one, or one byte to repeat. */
final class PackBitsDecompressor implements Decompressor.Streaming {
  private static final int NO_OPERATION = -128;
  private static final int BUFFER_BYTES = 64 << 10;

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    int end = offset + length;
    int done = 0;
    // A last byte on its own is padding.
    for (int at = offset; at + 1 < end; ) {
      int code = in[at++];
      int count = code == NO_OPERATION ? 0 : Math.abs(code) + 1;
      if (count > room - done) {
        throw CorruptChunkException.tooLong();
      }
      if (code >= 0) {
        count = Math.min(count, end - at);
        System.arraycopy(in, at, out, done, count);
        at += count;
      } else if (count > 0) {
        Arrays.fill(out, done, done + count, in[at++]);
      }
      done += count;
    }
    return done;
  }

  @Override
  public InputStream stream(InputStream in) {
    return new Runs(new BufferedInputStream(in, BUFFER_BYTES));
  }

  private static final class Runs extends BulkInputStream {
    private final InputStream in;
    private int left;
    private int repeated;
    private boolean literal;

    Runs(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] out, int offset, int length) throws IOException {
      while (left == 0) {
        int next = in.read();
        byte code = (byte) next;
        literal = code >= 0;
        repeated = literal || code == NO_OPERATION ? 0 : in.read();
        if (next < 0 || repeated < 0) {
          return -1;
        }
        left = code == NO_OPERATION ? 0 : Math.abs(code) + 1;
      }
      int count = Math.min(left, length);
      if (literal) {
        count = in.read(out, offset, count);
      } else {
        Arrays.fill(out, offset, offset + count, (byte) repeated);
      }
      left -= Math.max(count, 0);
      return count;
    }
  }
}
