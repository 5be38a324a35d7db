package io.skytile.solvers.internal.ops.kernel;

import io.skytile.tiling.internal.simd.KernelChoice;

/** Weighted sums of shifted rows. Each sum runs in the order of the taps, wherever it lies. */
public final class Taps {
  private Taps() {}

  /** Sets {@code out[to + i]} to the sum of {@code weights[t] * in[from + offsets[t] + i]}. */
  public static void sum(
      double[] in, int from, int[] offsets, double[] weights, double[] out, int to, int count) {
    int done =
        KernelChoice.AT_ONCE.useVector(count)
            ? VectorTaps.sum(in, from, offsets, weights, out, to, count)
            : 0;
    plainSum(in, from + done, offsets, weights, out, to + done, count - done);
  }

  static void plainSum(
      double[] in, int from, int[] offsets, double[] weights, double[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      double sum = 0;
      for (int tap = 0; tap < offsets.length; tap++) {
        sum += in[from + offsets[tap] + i] * weights[tap];
      }
      out[to + i] = sum;
    }
  }
}
