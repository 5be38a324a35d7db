package io.skytile.solvers.internal.ops.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link Taps}. */
final class VectorTaps {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private VectorTaps() {}

  /** Returns how many sums it made: all, or none of a short row. */
  static int sum(
      double[] in, int from, int[] offsets, double[] weights, double[] out, int to, int count) {
    if (count < 4 * LANES) {
      return 0;
    }
    for (int next = 0; next < count; next += 4 * LANES) {
      int i = Math.min(next, count - 4 * LANES);
      sumFour(in, from + i, offsets, weights, out, to + i);
    }
    return count;
  }

  private static void sumFour(
      double[] in, int from, int[] offsets, double[] weights, double[] out, int to) {
    DoubleVector a = DoubleVector.zero(SPECIES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    for (int tap = 0; tap < offsets.length; tap++) {
      int at = from + offsets[tap];
      DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[tap]);
      a = a.add(DoubleVector.fromArray(SPECIES, in, at).mul(weight));
      b = b.add(DoubleVector.fromArray(SPECIES, in, at + LANES).mul(weight));
      c = c.add(DoubleVector.fromArray(SPECIES, in, at + 2 * LANES).mul(weight));
      d = d.add(DoubleVector.fromArray(SPECIES, in, at + 3 * LANES).mul(weight));
    }
    a.intoArray(out, to);
    b.intoArray(out, to + LANES);
    c.intoArray(out, to + 2 * LANES);
    d.intoArray(out, to + 3 * LANES);
  }
}
