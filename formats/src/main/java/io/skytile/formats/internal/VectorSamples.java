package io.skytile.formats.internal;

import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.I2D;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2I;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;

/**
 * Vector conversion of stored samples, bit for bit equal to {@link PlainSamples}. Each entry point
 * does a whole number of vectors and says how far it got.
 *
 * <p>Bytes are swapped with shifts, since JDK 17 compiles byte shuffles well on few processors.
 * Each loop has a method of its own: in a larger one the JIT stops inlining and boxes the vectors.
 */
final class VectorSamples {
  private static final int LANES = 8;

  /** Samples that stay in the first-level cache from one pass to the next. */
  private static final int BLOCK = 2048;

  private VectorSamples() {}

  static int toFloats(
      byte[] in, int from, boolean big, Encoding encoding, float[] out, int to, int count) {
    SampleType type = encoding.type();
    if (type.isComplex() || (type.isInteger() && type.bytes() == 8)) {
      return 0;
    }
    int whole = count & -LANES;
    for (int done = 0; done < whole; done += BLOCK) {
      int part = Math.min(BLOCK, whole - done);
      block(in, from + done * type.bytes(), big, encoding, out, to + done, part);
    }
    return whole;
  }

  private static void block(
      byte[] in, int from, boolean big, Encoding encoding, float[] out, int to, int count) {
    SampleType type = encoding.type();
    double nodata = PlainSamples.nodata(encoding);
    double scale = encoding.scale();
    // Adding minus zero changes nothing, not even the sign of a zero.
    double offset = encoding.isScaled() ? encoding.offset() : -0.0;
    switch (type) {
      case UINT8, INT8 -> bytes(in, from, type == SampleType.UINT8 ? 0xff : -1, out, to, count);
      case UINT16, INT16 ->
          shorts(in, from, big ? 8 : 0, type == SampleType.UINT16 ? 0xffff : -1, out, to, count);
      case FLOAT32 -> {
        if (big) {
          swappedFloats(in, from, out, to, count);
        } else {
          floats(in, from, out, to, count);
        }
      }
      case FLOAT64 -> {
        doubles(in, from, big, nodata, scale, offset, out, to, count);
        return;
      }
      default -> {
        int flip = type == SampleType.UINT32 ? Integer.MIN_VALUE : 0;
        ints(in, from, big, flip, nodata, scale, offset, out, to, count);
        return;
      }
    }
    // A float holds these types exactly, so the stored values are still there to compare.
    if (!Double.isNaN(nodata)) {
      blank((float) nodata, out, to, count);
    }
    if (encoding.isScaled()) {
      scale(scale, offset, out, to, count);
    }
  }

  private static void bytes(byte[] in, int from, int mask, float[] out, int to, int count) {
    for (int i = 0; i < count; i += LANES) {
      ByteVector stored = ByteVector.fromArray(ByteVector.SPECIES_64, in, from + i);
      IntVector wide = (IntVector) stored.convertShape(B2I, IntVector.SPECIES_256, 0);
      ((FloatVector) wide.and(mask).convert(I2F, 0)).intoArray(out, to + i);
    }
  }

  private static void shorts(
      byte[] in, int from, int turn, int mask, float[] out, int to, int count) {
    for (int i = 0; i < count; i += LANES) {
      IntVector pairs =
          ByteVector.fromArray(ByteVector.SPECIES_128, in, from + 2 * i).reinterpretAsInts();
      IntVector wide =
          (IntVector)
              turnPairs(pairs, turn)
                  .reinterpretAsShorts()
                  .convertShape(S2I, IntVector.SPECIES_256, 0);
      ((FloatVector) wide.and(mask).convert(I2F, 0)).intoArray(out, to + i);
    }
  }

  private static void floats(byte[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i += LANES) {
      load(in, from + 4 * i).reinterpretAsFloats().intoArray(out, to + i);
    }
  }

  private static void swappedFloats(byte[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i += LANES) {
      turnInts(load(in, from + 4 * i).reinterpretAsInts(), 8)
          .reinterpretAsFloats()
          .intoArray(out, to + i);
    }
  }

  private static void ints(
      byte[] in,
      int from,
      boolean big,
      int flip,
      double nodata,
      double scale,
      double offset,
      float[] out,
      int to,
      int count) {
    int turn = big ? 8 : 0;
    double unflip = -(double) flip;
    for (int i = 0; i < count; i += LANES / 2) {
      IntVector words =
          ByteVector.fromArray(ByteVector.SPECIES_128, in, from + 4 * i).reinterpretAsInts();
      // No conversion takes unsigned lanes: shift them into the signed range, and back.
      IntVector signed = turnInts(words, turn).add(flip);
      DoubleVector stored =
          ((DoubleVector) signed.convertShape(I2D, DoubleVector.SPECIES_256, 0)).add(unflip);
      store(stored.blend(Double.NaN, stored.eq(nodata)).mul(scale).add(offset), out, to + i);
    }
  }

  private static void doubles(
      byte[] in,
      int from,
      boolean big,
      double nodata,
      double scale,
      double offset,
      float[] out,
      int to,
      int count) {
    int turn = big ? 8 : 0;
    for (int i = 0; i < count; i += LANES / 2) {
      DoubleVector stored = turnLongs(load(in, from + 8 * i), turn).reinterpretAsDoubles();
      store(stored.blend(Double.NaN, stored.eq(nodata)).mul(scale).add(offset), out, to + i);
    }
  }

  private static void blank(float nodata, float[] values, int from, int count) {
    for (int i = from; i < from + count; i += LANES) {
      FloatVector stored = FloatVector.fromArray(FloatVector.SPECIES_256, values, i);
      stored.blend(Float.NaN, stored.eq(nodata)).intoArray(values, i);
    }
  }

  private static void scale(double scale, double offset, float[] values, int from, int count) {
    for (int i = from; i < from + count; i += LANES / 2) {
      FloatVector stored = FloatVector.fromArray(FloatVector.SPECIES_128, values, i);
      DoubleVector wide = (DoubleVector) stored.convertShape(F2D, DoubleVector.SPECIES_256, 0);
      store(wide.mul(scale).add(offset), values, i);
    }
  }

  private static void store(DoubleVector values, float[] out, int at) {
    ((FloatVector) values.convertShape(D2F, FloatVector.SPECIES_128, 0)).intoArray(out, at);
  }

  static int swap(byte[] in, int from, int wordBytes, byte[] out, int to, int bytes) {
    int whole = bytes & -32;
    switch (wordBytes) {
      case 2 -> swapShorts(in, from, out, to, whole);
      case 4 -> swapInts(in, from, out, to, whole);
      default -> swapLongs(in, from, out, to, whole);
    }
    return whole;
  }

  private static void swapShorts(byte[] in, int from, byte[] out, int to, int bytes) {
    for (int i = 0; i < bytes; i += 32) {
      turnPairs(load(in, from + i).reinterpretAsInts(), 8)
          .reinterpretAsBytes()
          .intoArray(out, to + i);
    }
  }

  private static void swapInts(byte[] in, int from, byte[] out, int to, int bytes) {
    for (int i = 0; i < bytes; i += 32) {
      turnInts(load(in, from + i).reinterpretAsInts(), 8)
          .reinterpretAsBytes()
          .intoArray(out, to + i);
    }
  }

  private static void swapLongs(byte[] in, int from, byte[] out, int to, int bytes) {
    for (int i = 0; i < bytes; i += 32) {
      turnLongs(load(in, from + i), 8).reinterpretAsBytes().intoArray(out, to + i);
    }
  }

  private static ByteVector load(byte[] in, int at) {
    return ByteVector.fromArray(ByteVector.SPECIES_256, in, at);
  }

  /** Swaps neighbouring bytes if {@code turn} is 8, and changes nothing if it is 0. */
  private static IntVector turnPairs(IntVector words, int turn) {
    return words
        .and(0x00ff00ff)
        .lanewise(LSHL, turn)
        .or(words.and(0xff00ff00).lanewise(LSHR, turn));
  }

  private static IntVector turnInts(IntVector words, int turn) {
    IntVector pairs = turnPairs(words, turn);
    return pairs.lanewise(LSHL, 2 * turn).or(pairs.lanewise(LSHR, 2 * turn));
  }

  private static LongVector turnLongs(ByteVector bytes, int turn) {
    LongVector halves = turnInts(bytes.reinterpretAsInts(), turn).reinterpretAsLongs();
    return halves.lanewise(LSHL, 4L * turn).or(halves.lanewise(LSHR, 4L * turn));
  }
}
