package io.skytile.solvers.internal.ops.background;

import java.util.Arrays;

/** The plain twin of {@link VectorSkyKernels}. */
final class PlainSkyKernels implements SkyKernels {
  @Override
  public int clip(float[] values, int length, float low, float high, float[] kept) {
    int count = 0;
    for (int i = 0; i < length; i++) {
      boolean inside = values[i] >= low && values[i] <= high;
      kept[i] = inside ? values[i] : 0;
      count += inside ? 1 : 0;
    }
    return count;
  }

  @Override
  public void sums(float[] values, int length, double[] sums) {
    Arrays.fill(sums, 0);
    for (int i = 0; i < length; i++) {
      double value = values[i];
      sums[i % LANES] += value;
      sums[LANES + i % LANES] += value * value;
    }
  }

  @Override
  public void blockSums(int[] counts, int blocks, int[] sums) {
    for (int block = 0; block < blocks; block++) {
      int total = 0;
      int first = 0;
      int second = 0;
      for (int i = 0; i < BLOCK; i++) {
        int count = counts[block * BLOCK + i];
        total += count;
        first += count * i;
        second += count * i * (BLOCK - 1 - i);
      }
      sums[3 * block] = total;
      sums[3 * block + 1] = first;
      sums[3 * block + 2] = second;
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
