package io.skytile.solvers.internal.extract.detect;

import io.skytile.tiling.internal.simd.KernelChoice;

/**
 * The per-pixel loops of detection. The twins agree bit for bit. Every array has {@link #SLACK}
 * floats after its last pixel, which a kernel may read and overwrite.
 */
public interface RowKernels {

  /** Five to ten frames: a shorter run would not win the compiler's time back. */
  KernelChoice CHOICE = KernelChoice.rampedOver(1 << 25);

  RowKernels PLAIN = new PlainRowKernels();

  int SLACK = 64;

  /** Replaces NaN by 0 in [from, to). */
  void zeroMasked(float[] row, int from, int to);

  /** Correlates the kernel with its rows, whose element 0 lies under its first column. */
  void filter(float[][] rows, FilterKernel kernel, float[] out, int length);

  /** The first index from {@code from} on whose value exceeds the threshold, else {@code to}. */
  int nextAbove(float[] row, int from, int to, float threshold);

  /** The twin for a call over this many pixels. */
  static RowKernels forPixels(int count) {
    return CHOICE.useVector(count) ? VectorRowKernels.INSTANCE : PLAIN;
  }
}
