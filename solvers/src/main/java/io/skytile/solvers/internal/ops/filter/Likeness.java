package io.skytile.solvers.internal.ops.filter;

import io.skytile.tiling.internal.simd.KernelChoice;

/**
 * The inner loops of non-local means. The exponential is a polynomial because the JDK's vector one
 * changes its last bit when the JIT compiles it, which would show as seams.
 */
final class Likeness {
  /** Distances are in variances, of which noise alone gives two. */
  static final float NOISE = 2;

  /** The base-2 logarithm of a weight, for each variance of distance past the noise. */
  static final float DECAY = (float) (-1 / (0.4 * 0.4) / Math.log(2));

  /** Weights below this power of two count as zero, which keeps clear of slow subnormals. */
  static final float CUTOFF = -60;

  /** Adding this rounds a small float to an integer, and leaves that in the low bits. */
  static final float ROUNDER = 0x1.8p23f;

  static final int MANTISSA_BITS = 23;

  // Taylor's series of 2^x, good to 2e-7 within a half of zero.
  static final float C1 = 0.69314718f;
  static final float C2 = 0.24022651f;
  static final float C3 = 0.05550411f;
  static final float C4 = 0.00961813f;
  static final float C5 = 0.00133336f;
  static final float C6 = 0.00015404f;

  private Likeness() {}

  /** The squared, scaled differences between samples and those {@code shift} further on. */
  static void square(float[] in, int from, int shift, float scale, float[] out, int to, int count) {
    int done =
        KernelChoice.AT_ONCE.useVector(count)
            ? VectorLikeness.square(in, from, shift, scale, out, to, count)
            : 0;
    plainSquare(in, from + done, shift, scale, out, to + done, count - done);
  }

  /** Adds each shifted sample's weight, and its weighted difference from the centre. */
  static void add(
      float[] in,
      int from,
      int shift,
      float[] distances,
      float[] pulls,
      float[] weights,
      int to,
      int count) {
    int done =
        KernelChoice.AT_ONCE.useVector(count)
            ? VectorLikeness.add(in, from, shift, distances, pulls, weights, to, count)
            : 0;
    plainAdd(in, from + done, shift, distances, pulls, weights, to + done, count - done);
  }

  static void plainSquare(
      float[] in, int from, int shift, float scale, float[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      float difference = (in[from + shift + i] - in[from + i]) * scale;
      out[to + i] = difference * difference;
    }
  }

  static void plainAdd(
      float[] in,
      int from,
      int shift,
      float[] distances,
      float[] pulls,
      float[] weights,
      int to,
      int count) {
    for (int i = 0; i < count; i++) {
      float power = Math.max(distances[to + i] - NOISE, 0) * DECAY;
      if (power > CUTOFF) {
        float rounded = power + ROUNDER;
        float x = power - (rounded - ROUNDER);
        float series = (((((x * C6 + C5) * x + C4) * x + C3) * x + C2) * x + C1) * x + 1;
        int exponent = Float.floatToRawIntBits(rounded) << MANTISSA_BITS;
        float weight = Float.intBitsToFloat(Float.floatToRawIntBits(series) + exponent);
        weights[to + i] += weight;
        pulls[to + i] += weight * (in[from + shift + i] - in[from + i]);
      }
    }
  }
}
