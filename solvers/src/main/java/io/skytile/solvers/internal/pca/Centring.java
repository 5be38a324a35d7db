package io.skytile.solvers.internal.pca;

import io.skytile.tiling.internal.simd.KernelChoice;

/**
 * Subtracts a mean from one spectrum, in double precision. Each method says whether the whole
 * spectrum was finite.
 */
final class Centring {
  /** Floats past a spectrum that must exist; those of a float result may be overwritten. */
  static final int SLACK = 32;

  private Centring() {}

  static boolean subtract(float[] in, int from, double[] mean, double[] out, int to) {
    return KernelChoice.AT_ONCE.useVector(mean.length) && mean.length >= VectorCentring.LANES
        ? VectorCentring.subtract(in, from, mean, out, to)
        : plainSubtract(in, from, mean, out, to);
  }

  static boolean subtract(float[] in, int from, double[] mean, float[] out, int to) {
    return KernelChoice.AT_ONCE.useVector(mean.length) && mean.length >= VectorCentring.LANES
        ? VectorCentring.subtract(in, from, mean, out, to)
        : plainSubtract(in, from, mean, out, to);
  }

  static boolean plainSubtract(float[] in, int from, double[] mean, double[] out, int to) {
    boolean finite = true;
    for (int b = 0; b < mean.length; b++) {
      finite &= Float.isFinite(in[from + b]);
      out[to + b] = in[from + b] - mean[b];
    }
    return finite;
  }

  static boolean plainSubtract(float[] in, int from, double[] mean, float[] out, int to) {
    boolean finite = true;
    for (int b = 0; b < mean.length; b++) {
      finite &= Float.isFinite(in[from + b]);
      out[to + b] = (float) (in[from + b] - mean[b]);
    }
    return finite;
  }

  static boolean plainSubtract(double[] in, int from, double[] mean, double[] out, int to) {
    boolean finite = true;
    for (int b = 0; b < mean.length; b++) {
      finite &= Double.isFinite(in[from + b]);
      out[to + b] = in[from + b] - mean[b];
    }
    return finite;
  }

  static boolean plainSubtract(double[] in, int from, double[] mean, float[] out, int to) {
    boolean finite = true;
    for (int b = 0; b < mean.length; b++) {
      finite &= Double.isFinite(in[from + b]);
      out[to + b] = (float) (in[from + b] - mean[b]);
    }
    return finite;
  }
}
