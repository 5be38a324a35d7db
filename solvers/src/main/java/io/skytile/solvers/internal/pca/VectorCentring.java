package io.skytile.solvers.internal.pca;

import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twins of {@link Centring}, for at least {@link #LANES} bands. The last vector overlaps
 * the one before it, and x - x, which is NaN unless x is finite, finds missing values.
 *
 * <p>Floats move as whole vectors, of which half is used: a second shape of float vector in the JVM
 * would make the JIT box them in every kernel.
 */
final class VectorCentring {
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;

  static final int LANES = DOUBLES.length();

  private VectorCentring() {}

  static boolean subtract(float[] in, int from, double[] mean, double[] out, int to) {
    DoubleVector check = DoubleVector.zero(DOUBLES);
    int last = mean.length - LANES;
    for (int next = 0; next < mean.length; next += LANES) {
      int i = Math.min(next, last);
      DoubleVector x =
          (DoubleVector) FloatVector.fromArray(FLOATS, in, from + i).convertShape(F2D, DOUBLES, 0);
      check = check.add(x.sub(x));
      x.sub(DoubleVector.fromArray(DOUBLES, mean, i)).intoArray(out, to + i);
    }
    return check.compare(VectorOperators.EQ, 0.0).allTrue();
  }

  static boolean subtract(float[] in, int from, double[] mean, float[] out, int to) {
    DoubleVector check = DoubleVector.zero(DOUBLES);
    int last = mean.length - LANES;
    for (int next = 0; next < mean.length; next += LANES) {
      int i = Math.min(next, last);
      DoubleVector x =
          (DoubleVector) FloatVector.fromArray(FLOATS, in, from + i).convertShape(F2D, DOUBLES, 0);
      check = check.add(x.sub(x));
      DoubleVector centred = x.sub(DoubleVector.fromArray(DOUBLES, mean, i));
      ((FloatVector) centred.convertShape(D2F, FLOATS, 0)).intoArray(out, to + i);
    }
    return check.compare(VectorOperators.EQ, 0.0).allTrue();
  }
}
