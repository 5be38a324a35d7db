package io.skytile.formats.internal.image.decode;

import static io.skytile.formats.internal.image.decode.NativeLoads.LOAD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2I;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleType;
import java.nio.ByteBuffer;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Vector conversion of stored samples, bit for bit equal to {@link PlainSamples}. Each entry point
 * does a whole number of vectors and says how far it got.
 *
 * <p>Bytes are swapped with shifts, since JDK 17 compiles byte shuffles well on few processors. No
 * method takes or returns a vector: where the JIT declines to inline one, it boxes every vector and
 * the loop runs twenty times slower. For the same reason all vectors have one shape: a second one
 * spoils the type profiles that every kernel in the JVM shares.
 */
final class VectorSamples {
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> FLOATS = INTS.withLanes(float.class);
  private static final VectorSpecies<Double> DOUBLES = INTS.withLanes(double.class);
  private static final VectorSpecies<Byte> BYTES = INTS.withLanes(byte.class);
  private static final int LANES = INTS.length();
  private static final int EVEN_BYTES = 0x00ff00ff;

  /** Samples that stay in the first-level cache from one pass to the next. */
  private static final int BLOCK = 2048;

  private static final ThreadLocal<float[]> STORED =
      ThreadLocal.withInitial(() -> new float[BLOCK + LANES]);

  /** From JDK 25 on, the JIT makes a byte shuffle of the plain loop, which beats shifts. */
  private static final boolean SWAPS_WITH_SHIFTS = Runtime.version().feature() < 25;

  private VectorSamples() {}

  static boolean converts(Encoding encoding) {
    SampleType type = encoding.type();
    boolean onlyRounds =
        (type == SampleType.INT32 || type == SampleType.FLOAT64)
            && !encoding.isScaled()
            && Double.isNaN(PlainSamples.nodata(encoding));
    return fitsFloat(type) || onlyRounds;
  }

  private static boolean fitsFloat(SampleType type) {
    return type.bytes() <= 2 || type == SampleType.FLOAT32;
  }

  /** Unsigned FITS: a whole offset this small can be added to the integers. */
  private static boolean shifts(Encoding encoding) {
    return encoding.type().bytes() == 2
        && encoding.scale() == 1
        && Math.abs(encoding.offset()) == 32768;
  }

  private static boolean scales(Encoding encoding) {
    return encoding.isScaled() && !shifts(encoding);
  }

  /** For an encoding that this {@link #converts}, from a direct buffer whose position is 0. */
  static int toFloats(
      ByteBuffer in, int from, boolean big, Encoding encoding, float[] out, int to, int count) {
    SampleType type = encoding.type();
    // Loads and stores are of whole vectors, even where a part would do.
    int overhang = Math.max(0, BYTES.length() - LANES * type.bytes());
    int loadable = (in.limit() - from - overhang) / type.bytes();
    int storable = type == SampleType.FLOAT64 || scales(encoding) ? count - LANES / 2 : count;
    int whole = Math.max(0, Math.min(loadable, storable)) & -LANES;
    try {
      Object memory = (Object) NativeLoads.MEMORY.invokeExact(in);
      for (int done = 0; done < whole; done += BLOCK) {
        int part = Math.min(BLOCK, whole - done);
        int at = from + done * type.bytes();
        if (scales(encoding)) {
          float[] stored = STORED.get();
          throughFloats(memory, at, big, encoding, stored, 0, part);
          scale(encoding.scale(), encoding.offset(), stored, out, to + done, part);
        } else if (fitsFloat(type)) {
          throughFloats(memory, at, big, encoding, out, to + done, part);
        } else if (type == SampleType.INT32) {
          ints(memory, at, big ? 8 : 0, out, to + done, part);
        } else {
          doubles(memory, at, big ? 8 : 0, out, to + done, part);
        }
      }
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable impossible) {
      throw new AssertionError("A vector load has no checked exception", impossible);
    }
    return whole;
  }

  /** A float holds these types exactly, so later passes still see the stored values. */
  private static void throughFloats(
      Object in, int from, boolean big, Encoding encoding, float[] out, int to, int count)
      throws Throwable {
    SampleType type = encoding.type();
    float nodata = (float) PlainSamples.nodata(encoding);
    int shift = shifts(encoding) ? (int) encoding.offset() : 0;
    if (type.bytes() == 1) {
      bytes(in, from, type == SampleType.UINT8 ? 0xff : -1, out, to, count);
    } else if (type.bytes() == 2) {
      shorts(in, from, big ? 8 : 0, type == SampleType.UINT16 ? 0xffff : -1, shift, out, to, count);
    } else if (big) {
      swappedFloats(in, from, out, to, count);
    } else {
      floats(in, from, out, to, count);
    }
    if (!Float.isNaN(nodata)) {
      blank(nodata + shift, out, to, count);
    }
  }

  private static void bytes(Object in, int from, int mask, float[] out, int to, int count)
      throws Throwable {
    for (int i = 0; i < count; i += LANES) {
      ByteVector stored = (ByteVector) LOAD.invokeExact(in, from + i);
      IntVector wide = (IntVector) stored.convertShape(B2I, INTS, 0);
      ((FloatVector) wide.and(mask).convertShape(I2F, FLOATS, 0)).intoArray(out, to + i);
    }
  }

  /** Here and below, bytes are swapped if {@code turn} is 8, and left if it is 0. */
  private static void shorts(
      Object in, int from, int turn, int mask, int shift, float[] out, int to, int count)
      throws Throwable {
    for (int i = 0; i < count; i += LANES) {
      ByteVector stored = (ByteVector) LOAD.invokeExact(in, from + 2 * i);
      IntVector wide = (IntVector) stored.reinterpretAsShorts().convertShape(S2I, INTS, 0);
      IntVector high = wide.lanewise(LSHL, 16 + turn).lanewise(ASHR, 16).and(mask);
      IntVector value = high.or(wide.lanewise(LSHR, turn).and(0xff)).add(shift);
      ((FloatVector) value.convertShape(I2F, FLOATS, 0)).intoArray(out, to + i);
    }
  }

  private static void floats(Object in, int from, float[] out, int to, int count) throws Throwable {
    for (int i = 0; i < count; i += LANES) {
      ((ByteVector) LOAD.invokeExact(in, from + 4 * i))
          .reinterpretAsFloats()
          .intoArray(out, to + i);
    }
  }

  private static void swappedFloats(Object in, int from, float[] out, int to, int count)
      throws Throwable {
    for (int i = 0; i < count; i += LANES) {
      IntVector words = ((ByteVector) LOAD.invokeExact(in, from + 4 * i)).reinterpretAsInts();
      IntVector pairs =
          words.and(EVEN_BYTES).lanewise(LSHL, 8).or(words.lanewise(LSHR, 8).and(EVEN_BYTES));
      pairs
          .lanewise(LSHL, 16)
          .or(pairs.lanewise(LSHR, 16))
          .reinterpretAsFloats()
          .intoArray(out, to + i);
    }
  }

  private static void ints(Object in, int from, int turn, float[] out, int to, int count)
      throws Throwable {
    for (int i = 0; i < count; i += LANES) {
      IntVector words = ((ByteVector) LOAD.invokeExact(in, from + 4 * i)).reinterpretAsInts();
      IntVector pairs =
          words
              .and(EVEN_BYTES)
              .lanewise(LSHL, turn)
              .or(words.and(~EVEN_BYTES).lanewise(LSHR, turn));
      IntVector value = pairs.lanewise(LSHL, 2 * turn).or(pairs.lanewise(LSHR, 2 * turn));
      ((FloatVector) value.convertShape(I2F, FLOATS, 0)).intoArray(out, to + i);
    }
  }

  /** Each store's upper half is zeros, which the next one replaces. */
  private static void doubles(Object in, int from, int turn, float[] out, int to, int count)
      throws Throwable {
    for (int i = 0; i < count; i += LANES / 2) {
      IntVector words = ((ByteVector) LOAD.invokeExact(in, from + 8 * i)).reinterpretAsInts();
      IntVector pairs =
          words
              .and(EVEN_BYTES)
              .lanewise(LSHL, turn)
              .or(words.and(~EVEN_BYTES).lanewise(LSHR, turn));
      LongVector halves =
          pairs.lanewise(LSHL, 2 * turn).or(pairs.lanewise(LSHR, 2 * turn)).reinterpretAsLongs();
      DoubleVector value =
          halves
              .lanewise(LSHL, 4L * turn)
              .or(halves.lanewise(LSHR, 4L * turn))
              .reinterpretAsDoubles();
      ((FloatVector) value.convertShape(D2F, FLOATS, 0)).intoArray(out, to + i);
    }
  }

  private static void blank(float nodata, float[] values, int from, int count) {
    FloatVector nan = FloatVector.broadcast(FLOATS, Float.NaN);
    FloatVector missing = FloatVector.broadcast(FLOATS, nodata);
    for (int i = from; i < from + count; i += LANES) {
      FloatVector stored = FloatVector.fromArray(FLOATS, values, i);
      stored.blend(nan, stored.compare(EQ, missing)).intoArray(values, i);
    }
  }

  /** In double precision, half a vector at a time, stored as {@link #doubles} does. */
  private static void scale(
      double scale, double offset, float[] in, float[] out, int to, int count) {
    for (int i = 0; i < count; i += LANES / 2) {
      DoubleVector stored =
          (DoubleVector) FloatVector.fromArray(FLOATS, in, i).convertShape(F2D, DOUBLES, 0);
      ((FloatVector) stored.mul(scale).add(offset).convertShape(D2F, FLOATS, 0))
          .intoArray(out, to + i);
    }
  }

  /** Leaves words of eight bytes, which one plain instruction swaps as fast. */
  static int swap(byte[] in, int from, int wordBytes, byte[] out, int to, int bytes) {
    if (!SWAPS_WITH_SHIFTS || wordBytes == Long.BYTES) {
      return 0;
    }
    int whole = bytes & -BYTES.length();
    if (wordBytes == Short.BYTES) {
      swapShorts(in, from, out, to, whole);
    } else {
      swapInts(in, from, out, to, whole);
    }
    return whole;
  }

  private static void swapShorts(byte[] in, int from, byte[] out, int to, int bytes) {
    for (int i = 0; i < bytes; i += 4 * LANES) {
      IntVector words = ByteVector.fromArray(BYTES, in, from + i).reinterpretAsInts();
      IntVector pairs =
          words.and(EVEN_BYTES).lanewise(LSHL, 8).or(words.lanewise(LSHR, 8).and(EVEN_BYTES));
      pairs.reinterpretAsBytes().intoArray(out, to + i);
    }
  }

  private static void swapInts(byte[] in, int from, byte[] out, int to, int bytes) {
    for (int i = 0; i < bytes; i += 4 * LANES) {
      IntVector words = ByteVector.fromArray(BYTES, in, from + i).reinterpretAsInts();
      IntVector pairs =
          words.and(EVEN_BYTES).lanewise(LSHL, 8).or(words.lanewise(LSHR, 8).and(EVEN_BYTES));
      pairs
          .lanewise(LSHL, 16)
          .or(pairs.lanewise(LSHR, 16))
          .reinterpretAsBytes()
          .intoArray(out, to + i);
    }
  }
}
