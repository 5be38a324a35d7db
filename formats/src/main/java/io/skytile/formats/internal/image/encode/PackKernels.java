package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.tiling.internal.simd.KernelChoice;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector path from floats to 8- and 16-bit samples. {@link SamplePacker} is its plain twin. */
final class PackKernels {
  /** Adding this rounds to even, and leaves the integer in the low bits of the float. */
  static final float ROUNDER = 0x1.8p23f;

  private PackKernels() {}

  /**
   * Packs leading values of an unscaled encoding, and returns how many. It stops at the first
   * vector that needs a decision: one that rounds to the nodata value, or has a NaN without one.
   */
  static int packWhole(float[] values, int from, int count, Encoding encoding, byte[] out, int at) {
    return KernelChoice.AT_ONCE.useVector(count)
        ? Vectors.pack(values, from, count, encoding, out, at)
        : 0;
  }

  private static final class Vectors {
    /** Narrowing is left to plain code: a second vector shape slows every kernel in the JVM. */
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

    private static final int BLOCK = 256;

    static int pack(float[] values, int from, int count, Encoding encoding, byte[] out, int at) {
      float least = SampleBytes.least(encoding.type());
      float most = SampleBytes.most(encoding.type());
      Number missing = encoding.nodata();
      float nodata = missing == null ? Float.NaN : missing.floatValue();
      int bytes = encoding.type().bytes();
      int[] rounded = new int[BLOCK];
      int whole = SPECIES.loopBound(count);
      for (int done = 0; done < whole; done += BLOCK) {
        int length = Math.min(BLOCK, whole - done);
        int ready = round(values, from + done, length, least, most, nodata, rounded);
        for (int i = 0; i < ready; i++) {
          SampleBytes.put(out, at + (done + i) * bytes, bytes, rounded[i]);
        }
        if (ready < length) {
          return done + ready;
        }
      }
      return whole;
    }

    /** Stops before a vector that needs the plain code, and says how far it got. */
    private static int round(
        float[] values, int from, int count, float least, float most, float nodata, int[] out) {
      boolean hasNodata = !Float.isNaN(nodata);
      float missing = nodata + ROUNDER;
      for (int done = 0; done < count; done += SPECIES.length()) {
        FloatVector v = FloatVector.fromArray(SPECIES, values, from + done);
        v = v.blend(least, v.lt(least));
        v = v.blend(most, v.compare(VectorOperators.GT, most)).add(ROUNDER);
        if (hasNodata ? v.eq(missing).anyTrue() : v.compare(VectorOperators.NE, v).anyTrue()) {
          return done;
        }
        v.blend(missing, v.compare(VectorOperators.NE, v)).reinterpretAsInts().intoArray(out, done);
      }
      return count;
    }
  }
}
