package io.skytile.solvers.internal.extract.detect;

import java.util.Arrays;

/** The plain twin of {@link VectorRowKernels}. */
final class PlainRowKernels implements RowKernels {
  @Override
  public void zeroMasked(float[] row, int from, int to) {
    for (int i = from; i < to; i++) {
      if (Float.isNaN(row[i])) {
        row[i] = 0;
      }
    }
  }

  @Override
  public void filter(float[][] rows, FilterKernel kernel, float[] out, int length) {
    Arrays.fill(out, 0, length, 0);
    for (int tap = 0; tap < kernel.weights.length; tap++) {
      float[] row = rows[tap / kernel.width];
      int shift = tap % kernel.width;
      float weight = kernel.weights[tap];
      for (int i = 0; i < length; i++) {
        out[i] += row[i + shift] * weight;
      }
    }
  }

  @Override
  public int nextAbove(float[] row, int from, int to, float threshold) {
    int i = from;
    while (i < to && !(row[i] > threshold)) {
      i++;
    }
    return i;
  }
}
