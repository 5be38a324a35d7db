package io.skytile.solvers.internal.ops.change;

import static io.skytile.solvers.internal.ops.change.Decibels.FRACTION_BITS;
import static io.skytile.solvers.internal.ops.change.Decibels.PER_OCTAVE;
import static io.skytile.solvers.internal.ops.change.Decibels.ROOT_OF_HALF;
import static io.skytile.solvers.internal.ops.change.Decibels.TERMS;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.NE;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twins of {@link Decibels}. Each returns how many values it did. The logarithm's steps
 * are separate methods, because the JIT boxes the vectors of one with many operations.
 */
final class VectorDecibels {
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = DOUBLES.length();
  private static final long EXPONENT = -1L << FRACTION_BITS;

  /** AVX2 cannot convert a long, so the biased exponent becomes the low bits of this double. */
  private static final double WHOLE = 0x1p52;

  private static final long WHOLE_BITS = Double.doubleToRawLongBits(WHOLE);
  private static final long BIAS = 1024;

  private VectorDecibels() {}

  /** Loads whole vectors of floats and uses half, so it stops one vector early. */
  static int pair(float[] a, float[] b, int from, double[] first, double[] second, int count) {
    int i = 0;
    for (; i <= count - 2 * LANES; i += LANES) {
      DoubleVector x =
          (DoubleVector) FloatVector.fromArray(FLOATS, a, from + i).convertShape(F2D, DOUBLES, 0);
      DoubleVector y =
          (DoubleVector) FloatVector.fromArray(FLOATS, b, from + i).convertShape(F2D, DOUBLES, 0);
      VectorMask<Double> missing = x.compare(NE, x).or(y.compare(NE, y));
      x.blend(0.0, missing).intoArray(first, i);
      y.blend(0.0, missing).intoArray(second, i);
    }
    return i;
  }

  static int ofRatios(double[] after, double[] before, int count) {
    int whole = DOUBLES.loopBound(count);
    divide(after, before, whole);
    splitOctaves(after, before, whole);
    sumSeries(after, before, whole);
    return whole;
  }

  private static void divide(double[] after, double[] before, int count) {
    for (int i = 0; i < count; i += LANES) {
      DoubleVector divisor = DoubleVector.fromArray(DOUBLES, before, i);
      DoubleVector ratio = DoubleVector.fromArray(DOUBLES, after, i).div(divisor);
      VectorMask<Double> valid =
          divisor
              .compare(GT, 0.0)
              .and(ratio.compare(GE, Double.MIN_NORMAL))
              .and(ratio.compare(LE, Double.MAX_VALUE));
      ratio.intoArray(after, i);
      DoubleVector.broadcast(DOUBLES, Double.NaN).blend(0.0, valid).intoArray(before, i);
    }
  }

  /** Adds the whole octaves to sums that start as 0 or NaN, and leaves the ratios near 1. */
  private static void splitOctaves(double[] ratios, double[] sums, int count) {
    for (int i = 0; i < count; i += LANES) {
      LongVector bits = DoubleVector.fromArray(DOUBLES, ratios, i).reinterpretAsLongs();
      LongVector exponent = bits.sub(ROOT_OF_HALF).and(EXPONENT);
      bits.sub(exponent).reinterpretAsDoubles().intoArray(ratios, i);
      exponent
          .add(BIAS << FRACTION_BITS)
          .lanewise(LSHR, FRACTION_BITS)
          .or(WHOLE_BITS)
          .reinterpretAsDoubles()
          .sub(WHOLE + BIAS)
          .mul(PER_OCTAVE)
          .add(DoubleVector.fromArray(DOUBLES, sums, i))
          .intoArray(sums, i);
    }
  }

  private static void sumSeries(double[] rests, double[] sums, int count) {
    for (int i = 0; i < count; i += LANES) {
      DoubleVector rest = DoubleVector.fromArray(DOUBLES, rests, i);
      DoubleVector s = rest.sub(1.0).div(rest.add(1.0));
      DoubleVector q = s.mul(s);
      DoubleVector tail = q.mul(TERMS[6]).add(TERMS[5]).mul(q).add(TERMS[4]).mul(q).add(TERMS[3]);
      DoubleVector series = tail.mul(q).add(TERMS[2]).mul(q).add(TERMS[1]).mul(q).add(TERMS[0]);
      DoubleVector.fromArray(DOUBLES, sums, i).add(series.mul(s)).intoArray(rests, i);
    }
  }
}
