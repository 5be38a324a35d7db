package io.skytile.formats.internal.tiff;

import static io.skytile.formats.internal.tiff.LzwDecompressor.CLEAR;
import static io.skytile.formats.internal.tiff.LzwDecompressor.END;
import static io.skytile.formats.internal.tiff.LzwDecompressor.FIRST_STRING;
import static io.skytile.formats.internal.tiff.LzwDecompressor.LEAST_WIDTH;
import static io.skytile.formats.internal.tiff.LzwDecompressor.MOST_WIDTH;

import io.skytile.formats.internal.image.SampleBytes;
import java.util.Arrays;

/** LZW as TIFF 6 defines it: codes from the most significant bit, which widen one code early. */
final class LzwCompressor implements Compressor {
  private static final int TABLE_FULL = (1 << MOST_WIDTH) - 2;
  private static final int CODE_MASK = (1 << MOST_WIDTH) - 1;
  private static final int HASH_BITS = 14;
  private static final int GOLDEN_RATIO = 0x9E3779B1;

  /** Open addressing. A slot has the prefix's code, the last byte and the string's code, or 0. */
  private final int[] slots = new int[1 << HASH_BITS];

  private long pending;
  private int pendingBits;
  private int written;

  @Override
  public int compress(byte[] in, int length, byte[] out) {
    pendingBits = 0;
    written = 0;
    int width = LEAST_WIDTH;
    int next = FIRST_STRING;
    clear(width, out);
    int prefix = in[0] & 0xFF;
    for (int i = 1; i <= length; i++) {
      if (i < length) {
        int string = prefix << Byte.SIZE | in[i] & 0xFF;
        int slot = find(string);
        if (slots[slot] != 0) {
          prefix = slots[slot] & CODE_MASK;
          continue;
        }
        slots[slot] = string << MOST_WIDTH | next;
      }
      // The decoder counts the last code too, and may widen the end code for it.
      put(prefix, width, out);
      prefix = i < length ? in[i] & 0xFF : END;
      if (++next == TABLE_FULL) {
        clear(width, out);
        width = LEAST_WIDTH;
        next = FIRST_STRING;
      } else if (next == 1 << width) {
        width++;
      }
    }
    put(END, width, out);
    return written + (pendingBits + 7) / Byte.SIZE;
  }

  /** The string's slot, or the empty one where it belongs. */
  private int find(int string) {
    int slot = string * GOLDEN_RATIO >>> -HASH_BITS;
    while (slots[slot] != 0 && slots[slot] >>> MOST_WIDTH != string) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private void clear(int width, byte[] out) {
    put(CLEAR, width, out);
    Arrays.fill(slots, 0);
  }

  /** Always stores the unfinished byte too, and moves on past the whole ones. */
  private void put(int code, int width, byte[] out) {
    pending = pending << width | code;
    pendingBits += width;
    SampleBytes.putLong(out, written, Long.reverseBytes(pending << -pendingBits));
    written += pendingBits >>> 3;
    pendingBits &= 7;
  }
}
