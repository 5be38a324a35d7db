package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.SampleBytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** RICE_1 for rows of one length. Not thread-safe. */
final class RiceEncoder {
  static final int BLOCK_SIZE = 32;

  private static final VarHandle BIG_LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final int count;
  private final int bytes;
  private final int codeBits;
  private final int rawSplit;
  private final int[] differences;
  private final byte[] out;
  private long pending;
  private int pendingBits;
  private int length;

  /** For rows of {@code count} samples of 1, 2 or 4 bytes. */
  RiceEncoder(int count, int bytes) {
    this.count = count;
    this.bytes = bytes;
    this.codeBits = 3 + Integer.numberOfTrailingZeros(bytes);
    this.rawSplit = bytes == 1 ? 6 : bytes == 2 ? 14 : 25;
    this.differences = new int[count];
    this.out = new byte[Math.toIntExact((long) count * (bytes + 1) + 32)];
  }

  /** The array that {@link #encode} fills. */
  byte[] bytes() {
    return out;
  }

  /** Encodes a row of little-endian samples, and returns its length in bytes. */
  int encode(byte[] samples, int offset) {
    int unused = 32 - 8 * bytes;
    int previous = (int) SampleBytes.get(samples, offset, bytes);
    pendingBits = 0;
    length = 0;
    put(Integer.toUnsignedLong(previous << unused >>> unused), 8 * bytes);
    for (int i = 0; i < count; i++) {
      int value = (int) SampleBytes.get(samples, offset + i * bytes, bytes);
      int difference = (value - previous) << unused >> unused;
      differences[i] = (difference << 1) ^ (difference >> 31);
      previous = value;
    }
    for (int from = 0; from < count; from += BLOCK_SIZE) {
      encodeBlock(from, Math.min(count, from + BLOCK_SIZE));
    }
    return length + (pendingBits > 0 ? 1 : 0);
  }

  private void encodeBlock(int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += Integer.toUnsignedLong(differences[i]);
    }
    int size = to - from;
    long halfMean = Math.max(0, sum - size / 2 - 1) / size >> 1;
    int split = Long.SIZE - Long.numberOfLeadingZeros(halfMean);
    if (sum == 0) {
      put(0, codeBits);
    } else if (split >= rawSplit) {
      put(rawSplit + 1, codeBits);
      for (int i = from; i < to; i++) {
        put(Integer.toUnsignedLong(differences[i]), 8 * bytes);
      }
    } else {
      put(split + 1, codeBits);
      int stop = 1 << split;
      for (int i = from; i < to; i++) {
        // The high part in unary, a one, then the low bits.
        int zeros = differences[i] >>> split;
        for (; zeros > 24; zeros -= 24) {
          put(0, 24);
        }
        put(stop | (differences[i] & (stop - 1)), zeros + 1 + split);
      }
    }
  }

  /** Appends up to 56 bits. Eight bytes are stored each time, which spares a branch. */
  private void put(long value, int bits) {
    pending = pending << bits | value;
    int total = pendingBits + bits;
    BIG_LONGS.set(out, length, pending << (Long.SIZE - total));
    length += total >>> 3;
    pendingBits = total & 7;
  }
}
