package io.skytile.solvers.internal.extract.detect;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link RowKernels} on the Vector API. It fuses no multiply-add, so that the twins agree. */
final class VectorRowKernels implements RowKernels {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;

  private VectorRowKernels() {}

  /** Typed as the interface, so that verifying a caller does not load this class. */
  static final RowKernels INSTANCE = new VectorRowKernels();

  @Override
  public void zeroMasked(float[] row, int from, int to) {
    FloatVector zero = FloatVector.zero(FLOATS);
    for (int i = from; i < to; i += FLOATS.length()) {
      FloatVector value = FloatVector.fromArray(FLOATS, row, i);
      zero.blend(value, value.compare(VectorOperators.EQ, value)).intoArray(row, i);
    }
  }

  @Override
  public void filter(float[][] rows, FilterKernel kernel, float[] out, int length) {
    if (kernel.width == 3 && kernel.height == 3) {
      filter3x3(rows[0], rows[1], rows[2], kernel.weights, out, length);
      return;
    }
    Arrays.fill(out, 0, length, 0);
    for (int tap = 0; tap < kernel.weights.length; tap++) {
      addTap(rows[tap / kernel.width], tap % kernel.width, kernel.weights[tap], out, length);
    }
  }

  private static void filter3x3(
      float[] above, float[] middle, float[] below, float[] weights, float[] out, int length) {
    FloatVector w0 = FloatVector.broadcast(FLOATS, weights[0]);
    FloatVector w1 = FloatVector.broadcast(FLOATS, weights[1]);
    FloatVector w2 = FloatVector.broadcast(FLOATS, weights[2]);
    FloatVector w3 = FloatVector.broadcast(FLOATS, weights[3]);
    FloatVector w4 = FloatVector.broadcast(FLOATS, weights[4]);
    FloatVector w5 = FloatVector.broadcast(FLOATS, weights[5]);
    FloatVector w6 = FloatVector.broadcast(FLOATS, weights[6]);
    FloatVector w7 = FloatVector.broadcast(FLOATS, weights[7]);
    FloatVector w8 = FloatVector.broadcast(FLOATS, weights[8]);
    for (int i = 0; i < length; i += FLOATS.length()) {
      FloatVector.zero(FLOATS)
          .add(FloatVector.fromArray(FLOATS, above, i).mul(w0))
          .add(FloatVector.fromArray(FLOATS, above, i + 1).mul(w1))
          .add(FloatVector.fromArray(FLOATS, above, i + 2).mul(w2))
          .add(FloatVector.fromArray(FLOATS, middle, i).mul(w3))
          .add(FloatVector.fromArray(FLOATS, middle, i + 1).mul(w4))
          .add(FloatVector.fromArray(FLOATS, middle, i + 2).mul(w5))
          .add(FloatVector.fromArray(FLOATS, below, i).mul(w6))
          .add(FloatVector.fromArray(FLOATS, below, i + 1).mul(w7))
          .add(FloatVector.fromArray(FLOATS, below, i + 2).mul(w8))
          .intoArray(out, i);
    }
  }

  private static void addTap(float[] row, int shift, float weight, float[] out, int length) {
    for (int i = 0; i < length; i += FLOATS.length()) {
      FloatVector.fromArray(FLOATS, out, i)
          .add(FloatVector.fromArray(FLOATS, row, i + shift).mul(weight))
          .intoArray(out, i);
    }
  }

  @Override
  public int nextAbove(float[] row, int from, int to, float threshold) {
    int i = from;
    while (i < to
        && !FloatVector.fromArray(FLOATS, row, i)
            .compare(VectorOperators.GT, threshold)
            .anyTrue()) {
      i += FLOATS.length();
    }
    return PLAIN.nextAbove(row, Math.min(i, to), to, threshold);
  }
}
