package io.skytile.formats.internal.image.decode;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The plain twins of {@link VectorSamples}, and the conversions that have no vector form. */
public final class PlainSamples {

  private static final int BLOCK = 1024;
  private static final ThreadLocal<double[]> DOUBLES =
      ThreadLocal.withInitial(() -> new double[BLOCK]);

  private PlainSamples() {}

  public static void toFloats(
      byte[] in, int from, boolean big, Encoding encoding, float[] out, int to, int count) {
    if (isBareFloat(encoding)) {
      // A bulk copy is native code, and so is fast from the first call.
      ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      ByteBuffer.wrap(in, from, 4 * count).order(order).asFloatBuffer().get(out, to, count);
      return;
    }
    if (isWholeShort(encoding)) {
      shorts(in, from, big, encoding, out, to, count);
      return;
    }
    double[] block = DOUBLES.get();
    for (int done = 0; done < count; done += BLOCK) {
      int part = Math.min(BLOCK, count - done);
      toDoubles(in, from + done * encoding.type().bytes(), big, encoding, block, 0, part);
      for (int i = 0; i < part; i++) {
        out[to + done + i] = (float) block[i];
      }
    }
  }

  /** Whether 16-bit samples are their own values, or those of an unsigned FITS image. */
  static boolean isWholeShort(Encoding encoding) {
    return encoding.type().bytes() == 2
        && encoding.scale() == 1
        && (encoding.offset() == 0 || Math.abs(encoding.offset()) == 32768);
  }

  private static void shorts(
      byte[] in, int from, boolean big, Encoding encoding, float[] out, int to, int count) {
    int mask = encoding.type() == SampleType.UINT16 ? 0xffff : -1;
    int shift = (int) encoding.offset();
    double nodata = nodata(encoding);
    int missing = nodata == (int) nodata ? (int) nodata : Integer.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      int stored = shortAt(in, from + 2 * i, big) & mask;
      out[to + i] = stored == missing ? Float.NaN : stored + shift;
    }
  }

  static boolean isBareFloat(Encoding encoding) {
    return encoding.type() == SampleType.FLOAT32
        && !encoding.isScaled()
        && encoding.nodata() == null;
  }

  static void toDoubles(
      byte[] in, int from, boolean big, Encoding encoding, double[] out, int to, int count) {
    SampleType type = encoding.type();
    if (type.isComplex()) {
      moduli(in, from, big, encoding, out, to, count);
    } else if (type == SampleType.INT64 || type == SampleType.UINT64) {
      longs(in, from, big, encoding, out, to, count);
    } else {
      widen(in, from, big, type, out, to, count);
      double nodata = nodata(encoding);
      if (!Double.isNaN(nodata)) {
        for (int i = to; i < to + count; i++) {
          out[i] = out[i] == nodata ? Double.NaN : out[i];
        }
      }
    }
    if (encoding.isScaled()) {
      double scale = encoding.scale();
      double offset = encoding.offset();
      for (int i = to; i < to + count; i++) {
        out[i] = offset + scale * out[i];
      }
    }
  }

  /** The missing value as a sample of this type holds it; NaN, which equals nothing, if none. */
  static double nodata(Encoding encoding) {
    Number nodata = encoding.nodata();
    if (nodata == null) {
      return Double.NaN;
    }
    SampleType type = encoding.type();
    boolean single = type == SampleType.FLOAT32 || type == SampleType.COMPLEX_FLOAT32;
    return single ? nodata.floatValue() : nodata.doubleValue();
  }

  private static void widen(
      byte[] in, int from, boolean big, SampleType type, double[] out, int to, int count) {
    switch (type) {
      case UINT8, INT8 -> {
        int mask = type == SampleType.UINT8 ? 0xff : -1;
        for (int i = 0; i < count; i++) {
          out[to + i] = in[from + i] & mask;
        }
      }
      case UINT16, INT16 -> {
        int mask = type == SampleType.UINT16 ? 0xffff : -1;
        for (int i = 0; i < count; i++) {
          out[to + i] = shortAt(in, from + 2 * i, big) & mask;
        }
      }
      case UINT32, INT32 -> {
        long mask = type == SampleType.UINT32 ? 0xffffffffL : -1;
        for (int i = 0; i < count; i++) {
          out[to + i] = intAt(in, from + 4 * i, big) & mask;
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = floatAt(in, from + 4 * i, big);
        }
      }
      case FLOAT64 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = Double.longBitsToDouble(longAt(in, from + 8 * i, big));
        }
      }
      default -> throw new IllegalArgumentException("A double cannot hold every " + type);
    }
  }

  /** Neighbouring 64-bit integers share a double, so missing is decided before they widen. */
  private static void longs(
      byte[] in, int from, boolean big, Encoding encoding, double[] out, int to, int count) {
    Number nodata = encoding.nodata();
    long missing = nodata == null ? 0 : nodata.longValue();
    boolean unsigned = encoding.type() == SampleType.UINT64;
    for (int i = 0; i < count; i++) {
      long stored = longAt(in, from + 8 * i, big);
      double value = unsigned && stored < 0 ? 2.0 * (stored >>> 1 | stored & 1) : (double) stored;
      out[to + i] = nodata != null && stored == missing ? Double.NaN : value;
    }
  }

  private static void moduli(
      byte[] in, int from, boolean big, Encoding encoding, double[] out, int to, int count) {
    SampleType type = encoding.type();
    double nodata = nodata(encoding);
    for (int i = 0; i < count; i++) {
      int at = from + i * type.bytes();
      double real = complexPart(in, at, big, type);
      double imaginary = complexPart(in, at + type.bytes() / 2, big, type);
      double modulus =
          type == SampleType.COMPLEX_FLOAT64
              ? Math.hypot(real, imaginary)
              : Math.sqrt(real * real + imaginary * imaginary);
      out[to + i] = real == nodata && imaginary == 0 ? Double.NaN : modulus;
    }
  }

  private static double complexPart(byte[] in, int at, boolean big, SampleType type) {
    return switch (type) {
      case COMPLEX_INT16 -> (double) shortAt(in, at, big);
      case COMPLEX_INT32 -> (double) intAt(in, at, big);
      case COMPLEX_FLOAT32 -> (double) floatAt(in, at, big);
      default -> Double.longBitsToDouble(longAt(in, at, big));
    };
  }

  /** Packs samples of {@code size} bytes that lie {@code stride} bytes apart: one band of many. */
  public static void gather(
      byte[] in, int from, int stride, int size, byte[] out, int to, int count) {
    switch (size) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = in[from + i * stride];
        }
      }
      case 2 -> {
        for (int i = 0; i < count; i++) {
          SampleBytes.putShort(out, to + 2 * i, shortAt(in, from + i * stride, false));
        }
      }
      case 4 -> {
        for (int i = 0; i < count; i++) {
          SampleBytes.putInt(out, to + 4 * i, intAt(in, from + i * stride, false));
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          System.arraycopy(in, from + i * stride, out, to + size * i, size);
        }
      }
    }
  }

  private static short shortAt(byte[] in, int at, boolean big) {
    short word = SampleBytes.getShort(in, at);
    return big ? Short.reverseBytes(word) : word;
  }

  private static int intAt(byte[] in, int at, boolean big) {
    int word = SampleBytes.getInt(in, at);
    return big ? Integer.reverseBytes(word) : word;
  }

  private static long longAt(byte[] in, int at, boolean big) {
    long word = SampleBytes.getLong(in, at);
    return big ? Long.reverseBytes(word) : word;
  }

  private static float floatAt(byte[] in, int at, boolean big) {
    return Float.intBitsToFloat(intAt(in, at, big));
  }
}
