package io.skytile.solvers.internal.ops.filter;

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
      a =
          a.add(
              FloatVector.fromArray(SPECIES, in, before)
                  .add(FloatVector.fromArray(SPECIES, in, after))
                  .mul(weight));
      b =
          b.add(
              FloatVector.fromArray(SPECIES, in, before + LANES)
                  .add(FloatVector.fromArray(SPECIES, in, after + LANES))
                  .mul(weight));
      c =
          c.add(
              FloatVector.fromArray(SPECIES, in, before + 2 * LANES)
                  .add(FloatVector.fromArray(SPECIES, in, after + 2 * LANES))
                  .mul(weight));
      d =
          d.add(
              FloatVector.fromArray(SPECIES, in, before + 3 * LANES)
                  .add(FloatVector.fromArray(SPECIES, in, after + 3 * LANES))
                  .mul(weight));
    }
    int centre = from + offsets[radius];
    FloatVector weight = FloatVector.broadcast(SPECIES, weights[0]);
    a = a.add(FloatVector.fromArray(SPECIES, in, centre).mul(weight));
    b = b.add(FloatVector.fromArray(SPECIES, in, centre + LANES).mul(weight));
    c = c.add(FloatVector.fromArray(SPECIES, in, centre + 2 * LANES).mul(weight));
    d = d.add(FloatVector.fromArray(SPECIES, in, centre + 3 * LANES).mul(weight));
    a.intoArray(out, to);
    b.intoArray(out, to + LANES);
    c.intoArray(out, to + 2 * LANES);
    d.intoArray(out, to + 3 * LANES);
    FloatVector all = a.add(b).add(c.add(d));
    return !all.eq(all).allTrue();
  }

  static void passTwice(
      float[] in,
      int from,
      int[] offsets,
      float[] weights,
      float[] upper,
      float[] lower,
      int to,
      int count) {
    for (int next = 0; next < count; next += 2 * LANES) {
      int i = Math.min(next, count - 2 * LANES);
      passSquare(in, from + i, offsets, weights, upper, lower, to + i);
    }
  }

  /** Two vectors of two rows. What one row loads for a tap, the other needs for the next. */
  private static void passSquare(
      float[] in, int from, int[] offsets, float[] weights, float[] upper, float[] lower, int to) {
    int radius = weights.length - 1;
    FloatVector upperLeft = FloatVector.zero(SPECIES);
    FloatVector upperRight = upperLeft;
    FloatVector lowerLeft = upperLeft;
    FloatVector lowerRight = upperLeft;
    FloatVector aboveLeft = FloatVector.fromArray(SPECIES, in, from + offsets[0]);
    FloatVector aboveRight = FloatVector.fromArray(SPECIES, in, from + offsets[0] + LANES);
    FloatVector belowLeft = FloatVector.fromArray(SPECIES, in, from + offsets[2 * radius + 1]);
    FloatVector belowRight =
        FloatVector.fromArray(SPECIES, in, from + offsets[2 * radius + 1] + LANES);
    for (int tap = radius; tap > 0; tap--) {
      FloatVector weight = FloatVector.broadcast(SPECIES, weights[tap]);
      int above = from + offsets[radius - tap + 1];
      int below = from + offsets[radius + tap];
      FloatVector nextAboveLeft = FloatVector.fromArray(SPECIES, in, above);
      FloatVector nextAboveRight = FloatVector.fromArray(SPECIES, in, above + LANES);
      FloatVector nextBelowLeft = FloatVector.fromArray(SPECIES, in, below);
      FloatVector nextBelowRight = FloatVector.fromArray(SPECIES, in, below + LANES);
      upperLeft = upperLeft.add(nextBelowLeft.add(aboveLeft).mul(weight));
      upperRight = upperRight.add(nextBelowRight.add(aboveRight).mul(weight));
      lowerLeft = lowerLeft.add(nextAboveLeft.add(belowLeft).mul(weight));
      lowerRight = lowerRight.add(nextAboveRight.add(belowRight).mul(weight));
      aboveLeft = nextAboveLeft;
      aboveRight = nextAboveRight;
      belowLeft = nextBelowLeft;
      belowRight = nextBelowRight;
    }
    FloatVector weight = FloatVector.broadcast(SPECIES, weights[0]);
    weight.mul(aboveLeft).add(upperLeft).intoArray(upper, to);
    weight.mul(aboveRight).add(upperRight).intoArray(upper, to + LANES);
    weight.mul(belowLeft).add(lowerLeft).intoArray(lower, to);
    weight.mul(belowRight).add(lowerRight).intoArray(lower, to + LANES);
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
        FloatVector value = FloatVector.fromArray(SPECIES, in, from + i + offsets[radius + tap]);
        VectorMask<Float> valid = value.eq(value);
        sum = sum.add(zero.blend(value.mul(weight), valid));
        share = share.add(zero.blend(weight, valid));
      }
      sum.intoArray(sums, i);
      share.intoArray(shares, i);
    }
  }
}
