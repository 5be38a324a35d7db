package io.skytile.formats.internal.tiff;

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

  private static final int WIDE_COPY = 2 * Long.BYTES;
  private static final int OVERFLOW = -1;

  /** For each code, the string's length above its place in the output. */
  private final long[] table = new long[TABLE_SIZE];

  private int literals = -1;
  private boolean oldStyle;
  private boolean ended;

  /** The next code's place, counted from the offset that {@link #segment} is given. */
  private int bit;

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    start(in, offset);
    placeLiterals(out, room);
    int at = offset;
    int done = 0;
    while (!ended) {
      at += bit >>> 3;
      bit &= 7;
      done = segment(in, at, offset + length - at, out, done, room);
      if (done == OVERFLOW) {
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
    int first = room + WIDE_COPY;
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

  /** Decodes up to the next clear code, and returns the output's new length or OVERFLOW. */
  private int segment(byte[] in, int offset, int length, byte[] out, int start, int room)
      throws CorruptChunkException {
    long[] strings = table;
    boolean old = oldStyle;
    int endBit = Math.min(length, SEGMENT_BYTES) * Byte.SIZE;
    int at = bit;
    int done = start;
    int next = FIRST_STRING;
    for (int width = LEAST_WIDTH; width <= MOST_WIDTH; width++) {
      int widens = width == MOST_WIDTH ? TABLE_SIZE : (1 << width) + (old ? 1 : 0);
      int stop = Math.min(widens, next + (endBit - at) / width);
      for (; next < stop; next++) {
        int word = Bytes.getInt(in, offset + (at >>> 3));
        int code =
            (old ? word << (-width - (at & 7)) : Integer.reverseBytes(word) << (at & 7)) >>> -width;
        at += width;
        long string = strings[code];
        int from = (int) string;
        int count = (int) (string >>> 32);
        if (code >>> 1 == CLEAR >>> 1 || code >= next || count > room - done) {
          bit = at;
          return stopAt(code, next, done, done == room && endBit - at < TRAILING_BITS);
        }
        long low = Bytes.getLong(out, from);
        long high = Bytes.getLong(out, from + Long.BYTES);
        Bytes.putLong(out, done, low);
        Bytes.putLong(out, done + Long.BYTES, high);
        if (count > WIDE_COPY || code == next - 1) {
          copyLong(out, from, done, count);
        }
        // This string and the first byte of the next one.
        strings[next] = (long) (count + 1) << 32 | done;
        done += count;
      }
      if (stop < widens) {
        ended = true;
        return done;
      }
    }
    throw new CorruptChunkException("its LZW table is never cleared");
  }

  /** The newest string ends with its own first byte, so the last byte goes after the others. */
  private static void copyLong(byte[] out, int from, int to, int count) {
    if (count > WIDE_COPY) {
      System.arraycopy(out, from, out, to, count - 1);
    }
    out[to + count - 1] = out[from + count - 1];
  }

  private int stopAt(int code, int next, int done, boolean whole) throws CorruptChunkException {
    if (code == CLEAR || code == END || whole) {
      ended = code != CLEAR;
      return done;
    }
    if (code >= next) {
      throw new CorruptChunkException("it uses LZW code " + code + " before defining it");
    }
    return OVERFLOW;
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
    private int outEnd;
    private boolean started;

    Segments(InputStream source) {
      this.source = source;
      placeLiterals(out, BUFFER_BYTES);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      while (outAt == outEnd) {
        if (ended) {
          return -1;
        }
        refill();
        decodeSegment();
      }
      int count = Math.min(length, outEnd - outAt);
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
      while ((outEnd = segment(in, inAt, inEnd - inAt, out, 0, out.length - SLACK)) == OVERFLOW) {
        out = Arrays.copyOf(out, 2 * out.length);
        placeLiterals(out, out.length - SLACK);
        bit = firstBit;
      }
    }
  }
}
