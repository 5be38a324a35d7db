package io.skytile.solvers.internal.ops.filter;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link Likeness}. Each loop returns how many samples it did. */
final class VectorLikeness {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private VectorLikeness() {}

  static int square(float[] in, int from, int shift, float scale, float[] out, int to, int count) {
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector difference =
          FloatVector.fromArray(SPECIES, in, from + shift + i)
              .sub(FloatVector.fromArray(SPECIES, in, from + i))
              .mul(scale);
      difference.mul(difference).intoArray(out, to + i);
    }
    return bound;
  }

  static int add(
      float[] in,
      int from,
      int shift,
      float[] distances,
      float[] pulls,
      float[] weights,
      int to,
      int count) {
    int bound = SPECIES.loopBound(count);
    FloatVector zero = FloatVector.zero(SPECIES);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector power =
          FloatVector.fromArray(SPECIES, distances, to + i)
              .sub(Likeness.NOISE)
              .max(zero)
              .mul(Likeness.DECAY);
      VectorMask<Float> counts = power.compare(VectorOperators.GT, Likeness.CUTOFF);
      FloatVector rounded = power.add(Likeness.ROUNDER);
      FloatVector x = power.sub(rounded.sub(Likeness.ROUNDER));
      FloatVector series = x.mul(Likeness.C6).add(Likeness.C5).mul(x).add(Likeness.C4);
      series = series.mul(x).add(Likeness.C3).mul(x).add(Likeness.C2);
      series = series.mul(x).add(Likeness.C1).mul(x).add(1);
      IntVector exponent =
          rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, Likeness.MANTISSA_BITS);
      FloatVector weight =
          zero.blend(series.reinterpretAsInts().add(exponent).reinterpretAsFloats(), counts);
      FloatVector pull =
          weight.mul(
              FloatVector.fromArray(SPECIES, in, from + shift + i)
                  .sub(FloatVector.fromArray(SPECIES, in, from + i)));
      FloatVector.fromArray(SPECIES, weights, to + i).add(weight).intoArray(weights, to + i);
      FloatVector.fromArray(SPECIES, pulls, to + i)
          .add(zero.blend(pull, counts))
          .intoArray(pulls, to + i);
    }
    return bound;
  }
}
