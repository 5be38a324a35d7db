package io.skytile.solvers.internal.scdl;

import static io.skytile.solvers.internal.scdl.Blocks.ROW_GROUP;
import static io.skytile.solvers.internal.scdl.Blocks.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twins of {@link Steps} and {@link PackedMatrix}. Values are clipped by blends, as
 * Java's min and max take several instructions to honour NaN and the sign of zero.
 */
final class VectorSteps {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = FLOATS.length();
  private static final int STRETCH = 1024;

  static final int TILE_WIDTH = 3 * LANES;

  private VectorSteps() {}

  /**
   * Adds to four rows of three vectors, which with their operands fill AVX2's sixteen registers.
   */
  static void addTile(
      float[] packed, int start, int depth, float[] block, int from, float[] out, int to) {
    FloatVector c00 = FloatVector.fromArray(FLOATS, out, to);
    FloatVector c01 = FloatVector.fromArray(FLOATS, out, to + LANES);
    FloatVector c02 = FloatVector.fromArray(FLOATS, out, to + 2 * LANES);
    FloatVector c10 = FloatVector.fromArray(FLOATS, out, to + WIDTH);
    FloatVector c11 = FloatVector.fromArray(FLOATS, out, to + WIDTH + LANES);
    FloatVector c12 = FloatVector.fromArray(FLOATS, out, to + WIDTH + 2 * LANES);
    FloatVector c20 = FloatVector.fromArray(FLOATS, out, to + 2 * WIDTH);
    FloatVector c21 = FloatVector.fromArray(FLOATS, out, to + 2 * WIDTH + LANES);
    FloatVector c22 = FloatVector.fromArray(FLOATS, out, to + 2 * WIDTH + 2 * LANES);
    FloatVector c30 = FloatVector.fromArray(FLOATS, out, to + 3 * WIDTH);
    FloatVector c31 = FloatVector.fromArray(FLOATS, out, to + 3 * WIDTH + LANES);
    FloatVector c32 = FloatVector.fromArray(FLOATS, out, to + 3 * WIDTH + 2 * LANES);
    for (int k = 0; k < depth; k++) {
      FloatVector b0 = FloatVector.fromArray(FLOATS, block, from + k * WIDTH);
      FloatVector b1 = FloatVector.fromArray(FLOATS, block, from + k * WIDTH + LANES);
      FloatVector b2 = FloatVector.fromArray(FLOATS, block, from + k * WIDTH + 2 * LANES);
      FloatVector a = FloatVector.broadcast(FLOATS, packed[start + k * ROW_GROUP]);
      c00 = a.fma(b0, c00);
      c01 = a.fma(b1, c01);
      c02 = a.fma(b2, c02);
      a = FloatVector.broadcast(FLOATS, packed[start + k * ROW_GROUP + 1]);
      c10 = a.fma(b0, c10);
      c11 = a.fma(b1, c11);
      c12 = a.fma(b2, c12);
      a = FloatVector.broadcast(FLOATS, packed[start + k * ROW_GROUP + 2]);
      c20 = a.fma(b0, c20);
      c21 = a.fma(b1, c21);
      c22 = a.fma(b2, c22);
      a = FloatVector.broadcast(FLOATS, packed[start + k * ROW_GROUP + 3]);
      c30 = a.fma(b0, c30);
      c31 = a.fma(b1, c31);
      c32 = a.fma(b2, c32);
    }
    c00.intoArray(out, to);
    c01.intoArray(out, to + LANES);
    c02.intoArray(out, to + 2 * LANES);
    c10.intoArray(out, to + WIDTH);
    c11.intoArray(out, to + WIDTH + LANES);
    c12.intoArray(out, to + WIDTH + 2 * LANES);
    c20.intoArray(out, to + 2 * WIDTH);
    c21.intoArray(out, to + 2 * WIDTH + LANES);
    c22.intoArray(out, to + 2 * WIDTH + 2 * LANES);
    c30.intoArray(out, to + 3 * WIDTH);
    c31.intoArray(out, to + 3 * WIDTH + LANES);
    c32.intoArray(out, to + 3 * WIDTH + 2 * LANES);
  }

  /** One loop would exceed what the JIT inlines, so three take turns on a stretch in cache. */
  static void advance(Admm admm, float[] high, float[] low, float[] z1, float[] z2, float[] z3) {
    for (int from = 0; from < high.length; from += STRETCH) {
      int to = Math.min(high.length, from + STRETCH);
      stepCoupling(admm.rate(), high, low, z3, from, to);
      stepSide(admm, high, z1, low, Steps.COUPLED, z3, -Steps.COUPLED, from, to);
      stepSide(admm, low, z2, high, 0, z3, admm.sign() * Steps.COUPLED, from, to);
    }
  }

  private static void stepCoupling(
      float rate, float[] high, float[] low, float[] z3, int from, int to) {
    FloatVector step = FloatVector.broadcast(FLOATS, rate);
    for (int i = from; i < to; i += LANES) {
      FloatVector.fromArray(FLOATS, high, i)
          .sub(FloatVector.fromArray(FLOATS, low, i))
          .fma(step, FloatVector.fromArray(FLOATS, z3, i))
          .intoArray(z3, i);
    }
  }

  private static void stepSide(
      Admm admm,
      float[] code,
      float[] z,
      float[] other,
      float otherWeight,
      float[] z3,
      float z3Weight,
      int from,
      int to) {
    FloatVector above = FloatVector.broadcast(FLOATS, admm.threshold());
    FloatVector below = FloatVector.broadcast(FLOATS, -admm.threshold());
    FloatVector step = FloatVector.broadcast(FLOATS, admm.rate());
    FloatVector own = FloatVector.broadcast(FLOATS, Steps.OWN);
    FloatVector ofOther = FloatVector.broadcast(FLOATS, otherWeight);
    FloatVector ofCoupling = FloatVector.broadcast(FLOATS, z3Weight);
    for (int i = from; i < to; i += LANES) {
      FloatVector w = FloatVector.fromArray(FLOATS, code, i);
      FloatVector multiplier = FloatVector.fromArray(FLOATS, z, i);
      FloatVector shifted = w.sub(multiplier);
      FloatVector sparse =
          shifted.sub(shifted.blend(above, above.lt(shifted)).blend(below, shifted.lt(below)));
      FloatVector next = sparse.sub(w).fma(step, multiplier);
      next.intoArray(z, i);
      FloatVector coupled =
          FloatVector.fromArray(FLOATS, other, i)
              .fma(ofOther, FloatVector.fromArray(FLOATS, z3, i).mul(ofCoupling));
      next.add(sparse).fma(own, coupled).intoArray(code, i);
    }
  }

  static void shrink(float threshold, float keep, float[] code, float[] z) {
    FloatVector above = FloatVector.broadcast(FLOATS, threshold);
    FloatVector below = FloatVector.broadcast(FLOATS, -threshold);
    FloatVector kept = FloatVector.broadcast(FLOATS, keep);
    for (int i = 0; i < code.length; i += LANES) {
      FloatVector shifted =
          FloatVector.fromArray(FLOATS, code, i).sub(FloatVector.fromArray(FLOATS, z, i));
      FloatVector q =
          shifted.sub(shifted.blend(above, above.lt(shifted)).blend(below, shifted.lt(below)));
      FloatVector next = q.sub(shifted);
      next.intoArray(z, i);
      next.fma(kept, q).intoArray(code, i);
    }
  }
}
