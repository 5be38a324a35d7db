package io.skytile.solvers.internal.filter;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link Symmetric}. A row's last vectors overlap those before. */
final class VectorSymmetric {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  static final int MIN_COUNT = 4 * LANES;

  private VectorSymmetric() {}

  static boolean pass(
      float[] in, int from, int[] offsets, float[] weights, float[] out, int to, int count) {
    boolean anyNan = false;
    for (int next = 0; next < count; next += MIN_COUNT) {
      int i = Math.min(next, count - MIN_COUNT);
      anyNan |= passFour(in, from + i, offsets, weights, out, to + i);
    }
    return anyNan;
  }

  private static boolean passFour(
      float[] in, int from, int[] offsets, float[] weights, float[] out, int to) {
    int radius = weights.length - 1;
    FloatVector a = FloatVector.zero(SPECIES);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    for (int tap = radius; tap > 0; tap--) {
      FloatVector weight = FloatVector.broadcast(SPECIES, weights[tap]);
      int before = from + offsets[radius - tap];
      int after = from + offsets[radius + tap];
      a = a.add(at(in, before).add(at(in, after)).mul(weight));
      b = b.add(at(in, before + LANES).add(at(in, after + LANES)).mul(weight));
      c = c.add(at(in, before + 2 * LANES).add(at(in, after + 2 * LANES)).mul(weight));
      d = d.add(at(in, before + 3 * LANES).add(at(in, after + 3 * LANES)).mul(weight));
    }
    int centre = from + offsets[radius];
    FloatVector weight = FloatVector.broadcast(SPECIES, weights[0]);
    a = a.add(at(in, centre).mul(weight));
    b = b.add(at(in, centre + LANES).mul(weight));
    c = c.add(at(in, centre + 2 * LANES).mul(weight));
    d = d.add(at(in, centre + 3 * LANES).mul(weight));
    a.intoArray(out, to);
    b.intoArray(out, to + LANES);
    c.intoArray(out, to + 2 * LANES);
    d.intoArray(out, to + 3 * LANES);
    FloatVector all = a.add(b).add(c.add(d));
    return !all.eq(all).allTrue();
  }

  static void maskedPass(
      float[] in,
      int from,
      int[] offsets,
      float[] weights,
      float[] sums,
      float[] shares,
      int count) {
    int radius = weights.length - 1;
    FloatVector zero = FloatVector.zero(SPECIES);
    for (int next = 0; next < count; next += LANES) {
      int i = Math.min(next, count - LANES);
      FloatVector sum = zero;
      FloatVector share = zero;
      for (int tap = -radius; tap <= radius; tap++) {
        FloatVector weight = FloatVector.broadcast(SPECIES, weights[Math.abs(tap)]);
        FloatVector value = at(in, from + i + offsets[radius + tap]);
        VectorMask<Float> valid = value.eq(value);
        sum = sum.add(zero.blend(value.mul(weight), valid));
        share = share.add(zero.blend(weight, valid));
      }
      sum.intoArray(sums, i);
      share.intoArray(shares, i);
    }
  }

  private static FloatVector at(float[] samples, int index) {
    return FloatVector.fromArray(SPECIES, samples, index);
  }
}
