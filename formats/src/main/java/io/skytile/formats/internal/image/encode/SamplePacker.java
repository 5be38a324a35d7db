package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Turns physical values into an encoding's little-endian stored samples. */
public final class SamplePacker {
  private static final KernelChoice RAMP = KernelChoice.rampedOver(KernelChoice.LONG_RUN);
  private static final int ROUNDED_ZERO = Float.floatToRawIntBits(PackKernels.ROUNDER);
  private static final double TWO_TO_63 = 0x1p63;

  private final String name;
  private final Encoding encoding;
  private final SampleType type;
  private final boolean scaled;
  private final long least;
  private final long most;

  public SamplePacker(String name, Encoding encoding) {
    this.name = name;
    this.encoding = encoding;
    this.type = encoding.type();
    this.scaled = encoding.scale() != 1 || encoding.offset() != 0;
    this.least = type.isInteger() ? SampleBytes.least(type) : 0;
    this.most = type.isInteger() ? SampleBytes.most(type) : 0;
  }

  public void pack(float[] values, int from, int count, byte[] out, int at) throws OutputException {
    if (type.isComplex()) {
      throw new OutputException(
          name, "real values cannot be stored as " + SampleBytes.name(type), "Write float32.");
    }
    if (!type.isInteger()) {
      packFloats(values, from, count, out, at);
      return;
    }
    boolean small = !scaled && type.bytes() <= 2;
    int done =
        small && RAMP.useVector(count)
            ? PackKernels.packWhole(values, from, count, encoding, out, at)
            : 0;
    for (int i = done; i < count; i++) {
      i = small ? packUsual(values, from, i, count, out, at) : i;
      if (i < count) {
        SampleBytes.put(out, at + i * type.bytes(), type.bytes(), toInteger(values[from + i]));
      }
    }
  }

  /** Packs 8- or 16-bit samples up to the first that needs a decision, and returns its index. */
  private int packUsual(float[] values, int from, int first, int count, byte[] out, int at) {
    Number nodata = encoding.nodata();
    int missing = nodata == null ? Integer.MIN_VALUE : nodata.intValue();
    float lowest = least;
    float highest = most;
    int size = type.bytes();
    for (int i = first; i < count; i++) {
      float value = values[from + i];
      int stored = missing;
      if (value >= lowest && value <= highest) {
        stored = Float.floatToRawIntBits(value + PackKernels.ROUNDER) - ROUNDED_ZERO;
        if (stored == missing) {
          return i;
        }
      } else if (!Float.isNaN(value) || nodata == null) {
        return i;
      }
      SampleBytes.put(out, at + i * size, size, stored);
    }
    return count;
  }

  /** For a real type. */
  public void pack(double[] values, int from, int count, byte[] out, int at)
      throws OutputException {
    Number nodata = encoding.nodata();
    double missing = nodata == null ? Double.NaN : nodata.doubleValue();
    for (int i = 0; i < count; i++) {
      double value = values[from + i];
      double real = Double.isNaN(value) ? missing : unscale(value);
      long bits =
          switch (type) {
            case FLOAT32 -> Float.floatToIntBits((float) real);
            case FLOAT64 -> Double.doubleToLongBits(real);
            default -> toInteger(value);
          };
      SampleBytes.put(out, at + i * type.bytes(), type.bytes(), bits);
    }
  }

  private void packFloats(float[] values, int from, int count, byte[] out, int at) {
    ByteBuffer stored =
        ByteBuffer.wrap(out, at, count * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    Number nodata = encoding.nodata();
    double missing = nodata == null ? Double.NaN : nodata.doubleValue();
    if (type == SampleType.FLOAT32 && !scaled && Double.isNaN(missing)) {
      stored.asFloatBuffer().put(values, from, count);
      return;
    }
    for (int i = from; i < from + count; i++) {
      double value = Float.isNaN(values[i]) ? missing : unscale(values[i]);
      if (type == SampleType.FLOAT32) {
        stored.putFloat((float) value);
      } else {
        stored.putDouble(value);
      }
    }
  }

  private double unscale(double value) {
    return scaled ? (value - encoding.offset()) / encoding.scale() : value;
  }

  private long toInteger(double value) throws OutputException {
    Number nodata = encoding.nodata();
    if (Double.isNaN(value)) {
      if (nodata == null) {
        throw new OutputException(
            name,
            "it has missing pixels, but no "
                + SampleBytes.name(type)
                + " value is set aside for them",
            "Write float32, or give the image a nodata value.");
      }
      return nodata.longValue();
    }
    double exact = unscale(value);
    double rounded = Math.rint(exact);
    long stored =
        type == SampleType.UINT64 && rounded >= TWO_TO_63
            ? (long) (rounded - TWO_TO_63) | Long.MIN_VALUE
            : Math.max(
                least, Math.min(type == SampleType.UINT64 ? Long.MAX_VALUE : most, (long) rounded));
    if (nodata != null && stored == nodata.longValue()) {
      // A measured value must not read back as missing, so it takes the nearest free neighbour.
      return stored == most || (stored != least && exact < rounded) ? stored - 1 : stored + 1;
    }
    return stored;
  }
}
