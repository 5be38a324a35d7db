package io.skytile.solvers.internal.match;

import io.skytile.tiling.internal.simd.KernelChoice;

/** The step of a radix-2 FFT, on two whole rows: every column is a transform of its own. */
final class Butterflies {
  private Butterflies() {}

  /** Row a becomes a + b, and row b becomes (a - b)(cos + i sin). */
  static void split(double[] re, double[] im, int a, int b, int count, double cos, double sin) {
    int done =
        KernelChoice.AT_ONCE.useVector(count)
            ? VectorButterflies.split(re, im, a, b, count, cos, sin)
            : 0;
    plainSplit(re, im, a + done, b + done, count - done, cos, sin);
  }

  /** With t = b(cos + i sin), row a becomes a + t, and row b becomes a - t. */
  static void join(double[] re, double[] im, int a, int b, int count, double cos, double sin) {
    int done =
        KernelChoice.AT_ONCE.useVector(count)
            ? VectorButterflies.join(re, im, a, b, count, cos, sin)
            : 0;
    plainJoin(re, im, a + done, b + done, count - done, cos, sin);
  }

  static void plainSplit(
      double[] re, double[] im, int a, int b, int count, double cos, double sin) {
    for (int i = 0; i < count; i++) {
      double real = re[a + i] - re[b + i];
      double imaginary = im[a + i] - im[b + i];
      re[a + i] += re[b + i];
      im[a + i] += im[b + i];
      re[b + i] = real * cos - imaginary * sin;
      im[b + i] = real * sin + imaginary * cos;
    }
  }

  static void plainJoin(double[] re, double[] im, int a, int b, int count, double cos, double sin) {
    for (int i = 0; i < count; i++) {
      double real = re[b + i] * cos - im[b + i] * sin;
      double imaginary = re[b + i] * sin + im[b + i] * cos;
      re[b + i] = re[a + i] - real;
      im[b + i] = im[a + i] - imaginary;
      re[a + i] += real;
      im[a + i] += imaginary;
    }
  }
}
