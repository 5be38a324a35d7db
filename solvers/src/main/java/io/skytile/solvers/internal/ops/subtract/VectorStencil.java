package io.skytile.solvers.internal.ops.subtract;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link Stencil}: nine sums stay in registers. */
final class VectorStencil {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private VectorStencil() {}

  /** The columns that one call fills. */
  static int columns() {
    return 3 * LANES;
  }

  static void sum(
      float[] in, int from, int[] offsets, float[] taps, float[] out, int to, int outStride) {
    int side = (taps.length - offsets.length) / 2;
    FloatVector top0 = FloatVector.zero(SPECIES);
    FloatVector top1 = top0;
    FloatVector top2 = top0;
    FloatVector mid0 = top0;
    FloatVector mid1 = top0;
    FloatVector mid2 = top0;
    FloatVector low0 = top0;
    FloatVector low1 = top0;
    FloatVector low2 = top0;
    for (int tap = 0; tap < offsets.length; tap++) {
      int at = from + offsets[tap];
      FloatVector in0 = FloatVector.fromArray(SPECIES, in, at);
      FloatVector in1 = FloatVector.fromArray(SPECIES, in, at + LANES);
      FloatVector in2 = FloatVector.fromArray(SPECIES, in, at + 2 * LANES);
      FloatVector weight = FloatVector.broadcast(SPECIES, taps[tap + 2 * side]);
      top0 = top0.add(in0.mul(weight));
      top1 = top1.add(in1.mul(weight));
      top2 = top2.add(in2.mul(weight));
      weight = FloatVector.broadcast(SPECIES, taps[tap + side]);
      mid0 = mid0.add(in0.mul(weight));
      mid1 = mid1.add(in1.mul(weight));
      mid2 = mid2.add(in2.mul(weight));
      weight = FloatVector.broadcast(SPECIES, taps[tap]);
      low0 = low0.add(in0.mul(weight));
      low1 = low1.add(in1.mul(weight));
      low2 = low2.add(in2.mul(weight));
    }
    top0.intoArray(out, to);
    top1.intoArray(out, to + LANES);
    top2.intoArray(out, to + 2 * LANES);
    mid0.intoArray(out, to + outStride);
    mid1.intoArray(out, to + outStride + LANES);
    mid2.intoArray(out, to + outStride + 2 * LANES);
    low0.intoArray(out, to + 2 * outStride);
    low1.intoArray(out, to + 2 * outStride + LANES);
    low2.intoArray(out, to + 2 * outStride + 2 * LANES);
  }
}
