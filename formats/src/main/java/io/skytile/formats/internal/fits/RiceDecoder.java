package io.skytile.formats.internal.fits;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DataFormatException;

/**
 * Decodes RICE_1: the first pixel, then blocks of differences between neighbours. A block opens
 * with the number of low bits that each difference keeps verbatim; its high part is in unary.
 */
final class RiceDecoder {
  /** The input array must go on for this many bytes after the tile: words are loaded whole. */
  static final int SLACK_BYTES = 16;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  /** A word loaded at any bit position has at least this many bits of the stream. */
  private static final int WORD_BITS = 57;

  private RiceDecoder() {}

  /** Gives unsigned values if {@code pixelBytes} is 1, and signed ones if it is 2 or 4. */
  static void decode(
      byte[] in, int from, int length, int pixelBytes, int blockSize, int[] out, int count)
      throws DataFormatException {
    long end = 8L * ((long) from + length);
    long position;
    try {
      position = differences(in, 8L * from, 8 * pixelBytes, blockSize, out, count);
    } catch (IndexOutOfBoundsException overrun) {
      position = Long.MAX_VALUE;
    }
    if (position > end) {
      throw new DataFormatException("its RICE_1 stream ends before its pixels do");
    }
    // The stream has no checksum, but damage seldom leaves it with the right length.
    for (int at = (int) ((position + 7) >>> 3); at < from + length; at++) {
      if (in[at] != 0) {
        throw new DataFormatException("its RICE_1 stream goes on after its last pixel");
      }
    }
    accumulate((int) (peek(in, 8L * from) >>> (64 - 8 * pixelBytes)), pixelBytes, out, count);
  }

  private static long differences(
      byte[] in, long start, int pixelBits, int blockSize, int[] out, int count)
      throws DataFormatException {
    int codeBits = Integer.numberOfTrailingZeros(pixelBits);
    int verbatimCode = pixelBits == 32 ? 26 : pixelBits - 1;
    long position = start + pixelBits;
    for (int first = 0; first < count; first += blockSize) {
      int end = Math.min(count, first + blockSize);
      int code = (int) (peek(in, position) >>> (64 - codeBits));
      position += codeBits;
      if (code == 0) {
        Arrays.fill(out, first, end, 0);
      } else if (code < verbatimCode) {
        position = block(in, position, code - 1, out, first, end);
      } else if (code == verbatimCode) {
        for (int i = first; i < end; i++, position += pixelBits) {
          out[i] = (int) (peek(in, position) >>> (64 - pixelBits));
        }
      } else {
        throw new DataFormatException("its RICE_1 stream has an undefined block code");
      }
    }
    return position;
  }

  /**
   * Takes four differences from one loaded word, without a branch between them. Where they turn out
   * not to fit in it, it takes one.
   */
  private static long block(byte[] in, long start, int lowBits, int[] out, int first, int end) {
    long position = start;
    int fixedBits = lowBits + 1;
    int i = first;
    while (i < end) {
      long word0 = peek(in, position);
      int bits0 = Long.numberOfLeadingZeros(word0) + fixedBits;
      if (bits0 > WORD_BITS) {
        position = longDifference(in, position, lowBits, out, i++);
        continue;
      }
      out[i] = difference(word0, bits0, lowBits);
      long word1 = word0 << bits0;
      int bits1 = Long.numberOfLeadingZeros(word1) + fixedBits;
      long word2 = word1 << bits1;
      int bits2 = Long.numberOfLeadingZeros(word2) + fixedBits;
      long word3 = word2 << bits2;
      int bits3 = Long.numberOfLeadingZeros(word3) + fixedBits;
      int used = bits0 + bits1 + bits2 + bits3;
      if (used <= WORD_BITS && i + 3 < end) {
        out[i + 1] = difference(word1, bits1, lowBits);
        out[i + 2] = difference(word2, bits2, lowBits);
        out[i + 3] = difference(word3, bits3, lowBits);
        i += 4;
        position += used;
      } else {
        i++;
        position += bits0;
      }
    }
    return position;
  }

  /**
   * The word opens with the zeros, the stop bit and the low bits; the stop bit counts as a zero.
   */
  private static int difference(long word, int bits, int lowBits) {
    return (int) (word >>> -bits) + ((bits - lowBits - 2) << lowBits);
  }

  private static long longDifference(byte[] in, long start, int lowBits, int[] out, int index) {
    long position = start;
    while (peek(in, position) >>> 32 == 0) {
      position += 32;
    }
    position += Long.numberOfLeadingZeros(peek(in, position));
    int low = (int) (peek(in, position) >>> (63 - lowBits)) - (1 << lowBits);
    out[index] = (int) (position - start) << lowBits | low;
    return position + lowBits + 1;
  }

  /** Differences are folded so that small ones of either sign are small; sums wrap around. */
  private static void accumulate(int first, int pixelBytes, int[] values, int count) {
    int unusedBits = Integer.SIZE - 8 * pixelBytes;
    int mask = pixelBytes == 1 ? 0xff : -1;
    int sum = first;
    for (int i = 0; i < count; i++) {
      sum += values[i] >>> 1 ^ -(values[i] & 1);
      values[i] = sum << unusedBits >> unusedBits & mask;
    }
  }

  private static long peek(byte[] in, long position) {
    return (long) WORDS.get(in, (int) (position >>> 3)) << (position & 7);
  }
}
