package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.io.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * LZW, and its variant from before TIFF 6 that packs codes from the least significant bit.
 *
 * <p>Every string of the table has already been written to the output, so the table holds only
 * where, and a code is decoded by one wide copy. The 256 single bytes lie past the output's end and
 * are copied likewise, which spares a branch that noisy images would mispredict.
 */
final class LzwDecompressor implements Decompressor.Streaming {
  static final int CLEAR = 256;
  static final int END = 257;
  static final int FIRST_STRING = 258;
  static final int LEAST_WIDTH = 9;
  static final int MOST_WIDTH = 12;

  /** Some writers clear a full table late; libtiff allows this many codes. */
  private static final int TABLE_SIZE = (1 << MOST_WIDTH) + 1024;

  /** The input that holds any run of codes between two clear codes. */
  private static final int SEGMENT_BYTES = TABLE_SIZE * MOST_WIDTH / Byte.SIZE + 8;

  /** Writers that omit the end code, or give it the wrong width, leave fewer bits than this. */
  private static final int TRAILING_BITS = 32;

  /** Codes unpacked at a time; those past a clear code are unpacked in vain. */
  private static final int BATCH = 256;

  /**
   * A string too long for any output, so that the clear and end codes need no test of their own.
   */
  private static final long NO_STRING = (long) Integer.MAX_VALUE << 32;

  /** For each code, the string's length above its place in the output. */
  private final long[] table = new long[TABLE_SIZE];

  /** A segment's codes, each at the index of the string that it defines. */
  private final int[] codes = new int[TABLE_SIZE + 4];

  private int literals = -1;
  private boolean oldStyle;
  private boolean ended;

  /** The next code's place, counted from the offset that {@link #segment} is given. */
  private int bit;

  /** The length of the output. */
  private int done;

  LzwDecompressor() {
    table[CLEAR] = NO_STRING;
    table[END] = NO_STRING;
  }

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    start(in, offset);
    placeLiterals(out, room);
    int at = offset;
    done = 0;
    while (!ended) {
      at += bit >>> 3;
      bit &= 7;
      if (!segment(in, at, offset + length - at, out, room)) {
        throw CorruptChunkException.tooLong();
      }
    }
    return done;
  }

  @Override
  public InputStream stream(InputStream in) {
    return new LzwDecompressor().new Segments(in);
  }

  private void start(byte[] in, int offset) {
    oldStyle = in[offset] == 0 && (in[offset + 1] & 1) != 0;
    ended = false;
    bit = 0;
  }

  private void placeLiterals(byte[] out, int room) {
    int first = room + Long.BYTES;
    for (int value = 0; value < CLEAR; value++) {
      out[first + value] = (byte) value;
    }
    if (literals != first) {
      literals = first;
      for (int value = 0; value < CLEAR; value++) {
        table[value] = 1L << 32 | first + value;
      }
    }
  }

  /**
   * Decodes up to the next clear code; false if the output has no room for that. Codes are unpacked
   * and expanded in two small loops, which keep their variables in registers.
   */
  private boolean segment(byte[] in, int offset, int length, byte[] out, int room)
      throws CorruptChunkException {
    int endBit = Math.min(length, SEGMENT_BYTES) * Byte.SIZE;
    int width = LEAST_WIDTH;
    for (int next = FIRST_STRING; next < TABLE_SIZE; ) {
      int widens = width == MOST_WIDTH ? TABLE_SIZE : (1 << width) + (oldStyle ? 1 : 0);
      int limit = Math.min(widens, next + Math.min(BATCH, (endBit - bit) / width));
      if (limit == next) {
        ended = true;
        return true;
      }
      unpack(in, offset, width, next, limit);
      int stop = expand(next, limit, out, room);
      bit += (stop - next) * width;
      if (stop < limit) {
        bit += width;
        return stopAt(stop, done == room && endBit - bit < TRAILING_BITS);
      }
      next = limit;
      width += next == widens ? 1 : 0;
    }
    throw new CorruptChunkException("its LZW table is never cleared");
  }

  private boolean stopAt(int index, boolean whole) throws CorruptChunkException {
    int code = codes[index];
    if (code == CLEAR || code == END || whole) {
      ended = code != CLEAR;
      return true;
    }
    if (code >= index) {
      throw new CorruptChunkException("it uses LZW code " + code + " before defining it");
    }
    return false;
  }

  private void unpack(byte[] in, int offset, int width, int first, int limit) {
    int[] out = codes;
    int mask = (1 << width) - 1;
    if (oldStyle) {
      for (int next = first, at = bit; next < limit; next++, at += width) {
        out[next] = SampleBytes.getInt(in, offset + (at >>> 3)) >>> (at & 7) & mask;
      }
      return;
    }
    for (int next = first, at = bit; next < limit; next += 4, at += 4 * width) {
      long word = Long.reverseBytes(SampleBytes.getLong(in, offset + (at >>> 3))) << (at & 7);
      int high = (int) (word >>> -2 * width);
      int low = (int) (word >>> -4 * width);
      out[next] = high >>> width;
      out[next + 1] = high & mask;
      out[next + 2] = low >>> width & mask;
      out[next + 3] = low & mask;
    }
  }

  /** Returns the index of the first code that is no string, or whose string has no room. */
  private int expand(int first, int limit, byte[] out, int room) {
    int[] in = codes;
    long[] strings = table;
    int at = done;
    int next = first;
    for (; next < limit; next++) {
      int code = in[next];
      long string = strings[code];
      int from = (int) string;
      int count = (int) (string >>> 32);
      if (count > room - at || code >= next) {
        break;
      }
      SampleBytes.putLong(out, at, SampleBytes.getLong(out, from));
      if (count > Long.BYTES || code == next - 1) {
        copyRest(out, from, at, count);
      }
      // This string and the first byte of the next one.
      strings[next] = (long) (count + 1) << 32 | at;
      at += count;
    }
    done = at;
    return next;
  }

  /** The newest string ends with its own first byte, so the last byte goes after the others. */
  private static void copyRest(byte[] out, int from, int to, int count) {
    for (int i = Long.BYTES; i < count; i += Long.BYTES) {
      SampleBytes.putLong(out, to + i, SampleBytes.getLong(out, from + i));
    }
    out[to + count - 1] = out[from + count - 1];
  }

  /** No string reaches back past a clear code, so one segment of output is all that is kept. */
  private final class Segments extends BulkInputStream {
    private static final int BUFFER_BYTES = 64 << 10;

    private final InputStream source;
    private final byte[] in = new byte[BUFFER_BYTES + SLACK];
    private byte[] out = new byte[BUFFER_BYTES + SLACK];
    private int inAt;
    private int inEnd;
    private int outAt;

    private boolean started;

    Segments(InputStream source) {
      this.source = source;
      placeLiterals(out, BUFFER_BYTES);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      while (outAt == done) {
        if (ended) {
          return -1;
        }
        refill();
        decodeSegment();
      }
      int count = Math.min(length, done - outAt);
      System.arraycopy(out, outAt, target, offset, count);
      outAt += count;
      return count;
    }

    private void refill() throws IOException {
      inAt += bit >>> 3;
      bit &= 7;
      if (inEnd - inAt < SEGMENT_BYTES) {
        System.arraycopy(in, inAt, in, 0, inEnd - inAt);
        inEnd -= inAt;
        inAt = 0;
        inEnd += source.readNBytes(in, inEnd, BUFFER_BYTES - inEnd);
      }
      if (!started) {
        started = true;
        start(in, 0);
      }
    }

    private void decodeSegment() throws CorruptChunkException {
      int firstBit = bit;
      outAt = 0;
      for (done = 0; !segment(in, inAt, inEnd - inAt, out, out.length - SLACK); done = 0) {
        out = Arrays.copyOf(out, 2 * out.length);
        placeLiterals(out, out.length - SLACK);
        bit = firstBit;
      }
    }
  }
}
