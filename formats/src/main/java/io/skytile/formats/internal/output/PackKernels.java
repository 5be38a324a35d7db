package io.skytile.formats.internal.output;

import io.skytile.formats.internal.Encoding;
import io.skytile.formats.internal.SampleType;
import io.skytile.tiling.internal.VectorSupport;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/** The vector path from floats to 8- and 16-bit samples. {@link SamplePacker} is its plain twin. */
final class PackKernels {
  private PackKernels() {}

  /**
   * Packs leading values of an unscaled encoding, and returns how many. It stops at the first
   * vector that needs a decision: one that rounds to the nodata value, or has a NaN without one.
   */
  static int packWhole(float[] values, int from, int count, Encoding encoding, byte[] out, int at) {
    if (!VectorSupport.ENABLED) {
      return 0;
    }
    SampleType type = encoding.type();
    Number nodata = encoding.nodata();
    return Vectors.pack(
        values,
        from,
        count,
        Samples.least(type),
        Samples.most(type),
        nodata == null ? Float.NaN : nodata.floatValue(),
        type.bytes(),
        out,
        at);
  }

  private static final class Vectors {
    /** Adding this rounds to even, and leaves the integer in the low bits of the float. */
    private static final float ROUNDER = 0x1.8p23f;

    static int pack(
        float[] values,
        int from,
        int count,
        float least,
        float most,
        float nodata,
        int bytes,
        byte[] out,
        int at) {
      boolean hasNodata = !Float.isNaN(nodata);
      float missing = nodata + ROUNDER;
      int done = 0;
      for (; done + 8 <= count; done += 8) {
        FloatVector v = FloatVector.fromArray(FloatVector.SPECIES_256, values, from + done);
        v = v.blend(least, v.lt(least));
        v = v.blend(most, v.compare(VectorOperators.GT, most)).add(ROUNDER);
        if (hasNodata ? v.eq(missing).anyTrue() : v.compare(VectorOperators.NE, v).anyTrue()) {
          break;
        }
        IntVector whole = v.blend(missing, v.compare(VectorOperators.NE, v)).reinterpretAsInts();
        if (bytes == 2) {
          whole
              .convertShape(VectorOperators.I2S, ShortVector.SPECIES_128, 0)
              .reinterpretAsBytes()
              .intoArray(out, at + 2 * done);
        } else {
          ((ByteVector) whole.convertShape(VectorOperators.I2B, ByteVector.SPECIES_64, 0))
              .intoArray(out, at + done);
        }
      }
      return done;
    }
  }
}
