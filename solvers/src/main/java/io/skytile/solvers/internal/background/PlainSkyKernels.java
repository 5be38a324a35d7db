package io.skytile.solvers.internal.background;

import java.util.Arrays;

/** The plain twin of {@link VectorSkyKernels}. */
final class PlainSkyKernels implements SkyKernels {
  @Override
  public void clippedSums(float[] values, int length, float low, float high, double[] sums) {
    Arrays.fill(sums, 0);
    for (int i = 0; i < length; i++) {
      double value = values[i];
      if (value >= low && value <= high) {
        int lane = i % LANES;
        sums[lane]++;
        sums[LANES + lane] += value;
        sums[2 * LANES + lane] += value * value;
      }
    }
  }

  @Override
  public void bins(float[] values, int length, float width, float shift, int levels, int[] bins) {
    for (int i = 0; i < length; i++) {
      float bin = values[i] / width + shift;
      bins[i] = bin > -1 && bin < levels ? (int) bin : levels;
    }
  }

  @Override
  public void spline(SplineBasis basis, float[] nodes, int from, int to, float[] out, int offset) {
    for (int x = from; x < to; x++) {
      out[offset + x - from] = basis.value(nodes, x);
    }
  }

  @Override
  public void subtract(float[] pixels, int pixelOffset, float[] out, int offset, int length) {
    for (int i = 0; i < length; i++) {
      float difference = pixels[pixelOffset + i] - out[offset + i];
      out[offset + i] = difference + 0 * difference;
    }
  }
}
