package io.skytile.solvers.internal.ops.background;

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
    int whole = length - length % LANES;
    for (int lane = 0; lane < LANES; lane += 4) {
      sumFourLanes(values, lane, whole, sums);
    }
    for (int i = whole; i < length; i++) {
      double value = values[i];
      sums[i - whole] += value;
      sums[LANES + i - whole] += value * value;
    }
  }

  /** Their eight sums stay in registers. */
  private static void sumFourLanes(float[] values, int lane, int length, double[] sums) {
    double firstSum = 0;
    double firstSquares = 0;
    double secondSum = 0;
    double secondSquares = 0;
    double thirdSum = 0;
    double thirdSquares = 0;
    double fourthSum = 0;
    double fourthSquares = 0;
    for (int i = lane; i < length; i += LANES) {
      double first = values[i];
      firstSum += first;
      firstSquares += first * first;
      double second = values[i + 1];
      secondSum += second;
      secondSquares += second * second;
      double third = values[i + 2];
      thirdSum += third;
      thirdSquares += third * third;
      double fourth = values[i + 3];
      fourthSum += fourth;
      fourthSquares += fourth * fourth;
    }
    sums[lane] = firstSum;
    sums[LANES + lane] = firstSquares;
    sums[lane + 1] = secondSum;
    sums[LANES + lane + 1] = secondSquares;
    sums[lane + 2] = thirdSum;
    sums[LANES + lane + 2] = thirdSquares;
    sums[lane + 3] = fourthSum;
    sums[LANES + lane + 3] = fourthSquares;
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
    for (int x = from, end; x < to; x = end) {
      end = Math.min(to, basis.end[basis.node[x]]);
      basis.between(nodes, x, end, out, offset - from);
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
