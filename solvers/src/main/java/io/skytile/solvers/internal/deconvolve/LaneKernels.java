package io.skytile.solvers.internal.deconvolve;

import io.skytile.tiling.internal.simd.KernelChoice;

/** The hot loops. No lane's result depends on another lane; lengths are multiples of LANES. */
interface LaneKernels {
  int LANES = 16;

  /** Smaller pixels become 0, or they would decay through the slow subnormal numbers. */
  float TINY = 1e-30f;

  /** A small dense matrix, row after row. */
  record Matrix(float[] values, int rows, int columns) {}

  /** The distances between a line's successive elements, and between successive lines. */
  record Steps(int along, int across) {}

  static LaneKernels best() {
    return KernelChoice.AT_ONCE.useVector(LANES) ? new VectorLaneKernels() : new PlainLaneKernels();
  }

  /** The product of the matrix and consecutive rows of {@code in}, each {@code length} long. */
  void multiply(Matrix matrix, float[] in, int from, float[] out, int to, int length);

  /**
   * Replaces elements i and n - i of each line by their sum and their difference, for 0 &lt; i &lt;
   * n / 2, and copies the others. This map is its own transpose.
   */
  void butterfly(float[] in, Steps inSteps, float[] out, Steps outSteps, int n, int lines);

  /** Filters each periodic line of {@code length} floats by [1 2 1] / 4, taps shift apart. */
  void smooth(float[] in, float[] out, int length, int shift);

  /** out = a + factor b. */
  void add(float[] a, float factor, float[] b, float[] out);

  /**
   * Multiplies a spectrum of {@link LaneTransform} by a filter's, or by its conjugate if {@code
   * sign} is -1.
   *
   * @param half the floats in half a row of the spectrum
   */
  void filter(float[] spectrum, float[] filter, float sign, int half);

  /** With p = max(0, x - tau (gradient + prior)): extrapolated = 2p - x, and x += rho (p - x). */
  void primal(
      float[] x, float[] gradient, float[] prior, float tau, float rho, float[] extrapolated);

  /**
   * The dual step of one starlet plane, given that plane of the extrapolated stamps. Also moves
   * {@code analysed}, the same plane of x, as {@link #primal} moved x.
   */
  void dual(float[] plane, float[] u, float[] weights, float[] analysed, float sigma, float rho);

  /** The sum of |a b| over all elements. */
  double absoluteDot(float[] a, float[] b);
}
