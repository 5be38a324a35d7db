package io.skytile.formats.internal.fits;

import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;

/**
 * Decodes PLIO_1, IRAF's run lengths for masks: 16-bit instructions, each an opcode and 12 bits of
 * data, that write zeros or a current "high" value. nom-tam-fits misreads values above 32767.
 */
final class PlioDecoder {
  private static final int ZEROS = 0;
  private static final int SET_HIGH = 1;
  private static final int RAISE_HIGH = 2;
  private static final int LOWER_HIGH = 3;
  private static final int HIGHS = 4;
  private static final int ZEROS_THEN_HIGH = 5;
  private static final int RAISE_AND_WRITE = 6;
  private static final int LOWER_AND_WRITE = 7;

  private static final int OLD_HEADER_WORDS = 3;
  private static final int DATA_BITS = 12;

  private PlioDecoder() {}

  /** Pixels after the last instruction are zero. */
  static void decode(ShortBuffer list, int[] out, int count) throws DataFormatException {
    boolean old = list.get(2) > 0;
    int end = old ? list.get(2) : (list.get(4) << 15) + list.get(3);
    int next = old ? OLD_HEADER_WORDS : list.get(1);
    if (next < OLD_HEADER_WORDS || end < next || end > list.limit()) {
      throw new DataFormatException("its PLIO_1 line list has a wrong length");
    }
    Arrays.fill(out, 0, count, 0);
    int high = 1;
    int written = 0;
    while (next < end) {
      int opcode = list.get(next) >> DATA_BITS;
      int data = list.get(next++) & (1 << DATA_BITS) - 1;
      int zeros = 0;
      int highs = 0;
      switch (opcode) {
        case ZEROS -> zeros = data;
        case SET_HIGH -> high = (list.get(next++) << DATA_BITS) + data;
        case RAISE_HIGH -> high += data;
        case LOWER_HIGH -> high -= data;
        case HIGHS -> highs = data;
        case ZEROS_THEN_HIGH -> {
          highs = Math.min(data, 1);
          zeros = data - highs;
        }
        case RAISE_AND_WRITE, LOWER_AND_WRITE -> {
          high += opcode == RAISE_AND_WRITE ? data : -data;
          highs = 1;
        }
        default -> throw new DataFormatException("its PLIO_1 line list has an undefined opcode");
      }
      if (zeros + highs > count - written) {
        throw new DataFormatException("its PLIO_1 line list goes on after its last pixel");
      }
      written += zeros + highs;
      Arrays.fill(out, written - highs, written, high);
    }
  }
}
