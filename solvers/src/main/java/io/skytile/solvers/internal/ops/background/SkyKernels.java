package io.skytile.solvers.internal.ops.background;

import io.skytile.tiling.internal.simd.KernelChoice;

/** The per-pixel loops of the background. The twins agree bit for bit, at any vector width. */
interface SkyKernels {

  /** Five to ten frames: a shorter run would not win the compiler's time back. */
  KernelChoice CHOICE = KernelChoice.rampedOver(1 << 25);

  SkyKernels PLAIN = new PlainSkyKernels();

  /** Sums run in this many interleaved lanes, and cells are padded with NaN to a multiple of it. */
  int LANES = 32;

  /** The bins in a block of a histogram. */
  int BLOCK = 32;

  /** Copies the values within [low, high], writes 0 for the others, and counts the former. */
  int clip(float[] values, int length, float low, float high, float[] kept);

  /**
   * Writes the sum and the sum of squares of each lane to two runs of {@link #LANES} in {@code
   * sums}. It may read {@link #LANES} values past the length.
   */
  void sums(float[] values, int length, double[] sums);

  /**
   * Writes three sums for each block: of its counts c, of c i, and of c i (31 - i), where i is a
   * bin's place in the block. The last is unsigned; unlike c i², it fits for the largest cell.
   */
  void blockSums(int[] counts, int blocks, int[] sums);

  /** Writes trunc(value / width + shift), or {@code levels} where that is no bin. */
  void bins(float[] values, int length, float width, float shift, int levels, int[] bins);

  /**
   * Writes a spline's values at the columns [from, to) to {@code out} from {@code offset} on. It
   * may also overwrite up to a vector's length after them.
   *
   * @param nodes value and curvature of each node in turn
   */
  void spline(SplineBasis basis, float[] nodes, int from, int to, float[] out, int offset);

  /** Replaces each sky value in {@code out} by pixel minus sky, or NaN if that is not finite. */
  void subtract(float[] pixels, int pixelOffset, float[] out, int offset, int length);

  /** The twin for a call over this many pixels. */
  static SkyKernels forPixels(int count) {
    return CHOICE.useVector(count) ? VectorSkyKernels.INSTANCE : PLAIN;
  }
}
