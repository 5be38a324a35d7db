package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.kernel.Selection;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Maps real stored samples to signed keys of the same width that sort as the samples do. */
final class SampleOrder {
  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);

  private final int bytes;
  private final boolean floating;
  private final long bias;
  private final long lowest;
  private final long highest;
  private final long firstNodata;
  private final long lastNodata;

  SampleOrder(Encoding encoding) {
    SampleType type = encoding.type();
    bytes = type.bytes();
    floating = !type.isInteger();
    long smallest = -1L << 8 * bytes - 1;
    bias =
        switch (type) {
          case UINT8, UINT16, UINT32, UINT64 -> smallest;
          default -> 0;
        };
    lowest = floating ? floatKey(Double.NEGATIVE_INFINITY) : smallest;
    highest = floating ? floatKey(Double.POSITIVE_INFINITY) : ~smallest;
    Number nodata = encoding.nodata();
    if (nodata == null || Double.isNaN(nodata.doubleValue())) {
      firstNodata = 1;
      lastNodata = 0;
    } else if (floating) {
      // The two zeros are equal as numbers, but have neighbouring keys.
      long key = floatKey(nodata.doubleValue());
      firstNodata = key == 0 ? -1 : key;
      lastNodata = key == -1 ? 0 : key;
    } else {
      firstNodata = nodata.longValue() + bias;
      lastNodata = firstNodata;
    }
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  int bytes() {
    return bytes;
  }

  boolean isFloating() {
    return floating;
  }

  /** The bits in which an integer and its key differ. */
  long bias() {
    return bias;
  }

  /** Whether any key from {@code least} to {@code most} is that of a missing sample. */
  boolean spansMissing(long least, long most) {
    return least < lowest || most > highest || (hasNodata() && spansNodata(least, most));
  }

  boolean isMissing(long key) {
    return key < lowest || key > highest || spansNodata(key, key);
  }

  long key(byte[] samples, int index) {
    long bits =
        switch (bytes) {
          case 1 -> samples[index];
          case 2 -> (short) SHORTS.get(samples, 2 * index);
          case 4 -> (int) INTS.get(samples, 4 * index);
          default -> (long) LONGS.get(samples, 8 * index);
        };
    return toggle(bits);
  }

  void put(long key, byte[] samples, int index) {
    long bits = toggle(key);
    switch (bytes) {
      case 1 -> samples[index] = (byte) bits;
      case 2 -> SHORTS.set(samples, 2 * index, (short) bits);
      case 4 -> INTS.set(samples, 4 * index, (int) bits);
      default -> LONGS.set(samples, 8 * index, bits);
    }
  }

  /** The mean of two samples. An integer rounds half to even, and none becomes the nodata value. */
  long midpoint(long lower, long upper) {
    long middle;
    if (lower == upper) {
      return lower;
    } else if (floating) {
      middle = floatKey(floatValue(lower) / 2 + floatValue(upper) / 2);
    } else {
      long floor = (lower & upper) + ((lower ^ upper) >> 1);
      middle = floor + ((lower ^ upper) & floor & 1);
    }
    return spansNodata(middle, middle) ? lastNodata + 1 : middle;
  }

  private boolean hasNodata() {
    return firstNodata <= lastNodata;
  }

  private boolean spansNodata(long least, long most) {
    return least <= lastNodata && most >= firstNodata;
  }

  private long toggle(long bits) {
    if (!floating) {
      return bits ^ bias;
    }
    return bytes == 4 ? Selection.flip((int) bits) : Selection.flip(bits);
  }

  private long floatKey(double value) {
    return toggle(
        bytes == 4 ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value));
  }

  private double floatValue(long key) {
    long bits = toggle(key);
    return bytes == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
  }
}
