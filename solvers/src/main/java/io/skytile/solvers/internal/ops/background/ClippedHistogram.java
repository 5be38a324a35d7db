package io.skytile.solvers.internal.ops.background;

import java.util.Arrays;

/** The histogram of one cell, and its mode and deviation after clipping at three deviations. */
final class ClippedHistogram {
  static final int MAX_LEVELS = 4096;

  private static final int MAX_ROUNDS = 100;
  private static final double SETTLED = 1e-4;
  private static final double MIN_DEVIATION = 0.1;
  private static final double CROWDING = 0.3;

  /** Running sums are kept for each block of this many bins, so a round costs almost nothing. */
  private static final int BLOCK = SkyKernels.BLOCK;

  private static final int BLOCKS = MAX_LEVELS / BLOCK + 1;

  /** A power of two, so that masking an index spares its bounds check. */
  private final int[] counts = new int[2 * MAX_LEVELS];

  private final int[] blockSums = new int[3 * BLOCKS];
  private final long[] countBefore = new long[BLOCKS + 1];
  private final long[] sumBefore = new long[BLOCKS + 1];
  private final long[] squaresBefore = new long[BLOCKS + 1];
  private int levels;
  private long count;
  private long sum;
  private long squares;
  private double mode;
  private double deviation;

  /** Counts bin indices, of which {@code levelCount} itself means "no bin", and clips. */
  void fit(SkyKernels kernels, int[] bins, int length, int levelCount) {
    levels = levelCount;
    Arrays.fill(counts, 0, MAX_LEVELS + BLOCK, 0);
    tally(counts, bins, length);
    counts[levels] = 0;
    sumBlocks(kernels);
    clip();
  }

  /** In bins. */
  double mode() {
    return mode;
  }

  double deviation() {
    return deviation;
  }

  private static void tally(int[] counts, int[] bins, int length) {
    int mask = counts.length - 1;
    for (int i = 0; i < length; i++) {
      counts[bins[i] & mask]++;
    }
  }

  private void sumBlocks(SkyKernels kernels) {
    int blocks = levels / BLOCK + 1;
    kernels.blockSums(counts, blocks, blockSums);
    for (int block = 0; block < blocks; block++) {
      long start = (long) block * BLOCK;
      long total = blockSums[3 * block];
      long first = blockSums[3 * block + 1];
      long second = (BLOCK - 1) * first - Integer.toUnsignedLong(blockSums[3 * block + 2]);
      countBefore[block + 1] = countBefore[block] + total;
      sumBefore[block + 1] = sumBefore[block] + start * total + first;
      squaresBefore[block + 1] =
          squaresBefore[block] + start * (start * total + 2 * first) + second;
    }
  }

  private void clip() {
    int low = 0;
    int high = levels - 1;
    double mean = 0;
    double median = 0;
    double previous = 1;
    deviation = 10.0 * high;
    for (int round = 0;
        round < MAX_ROUNDS
            && deviation >= MIN_DEVIATION
            && Math.abs(deviation / previous - 1) > SETTLED;
        round++) {
      previous = deviation;
      count = 0;
      sum = 0;
      squares = 0;
      addBinsBefore(low, -1);
      long below = -count;
      addBinsBefore(Math.max(low, high + 1), 1);
      mean = count == 0 ? 0 : (double) sum / count;
      double variance = count == 0 ? 0 : (double) squares / count - mean * mean;
      deviation = variance > 0 ? Math.sqrt(variance) : 0;
      median = median(low, below);
      low = (int) Math.min(levels - 1, Math.max(0, median - 3 * deviation + 0.5));
      high = (int) Math.min(levels - 1, Math.max(0, median + 3 * deviation + 0.5));
    }
    if (deviation == 0) {
      mode = mean;
    } else {
      mode = Math.abs(mean - median) < CROWDING * deviation ? 2.5 * median - 1.5 * mean : median;
    }
  }

  private void addBinsBefore(int end, int sign) {
    int block = end / BLOCK;
    long binCount = countBefore[block];
    long binSum = sumBefore[block];
    long binSquares = squaresBefore[block];
    for (int bin = block * BLOCK; bin < end; bin++) {
      long moment = (long) counts[bin] * bin;
      binCount += counts[bin];
      binSum += moment;
      binSquares += moment * bin;
    }
    count += sign * binCount;
    sum += sign * binSum;
    squares += sign * binSquares;
  }

  /**
   * SExtractor eats bins from both ends, always on the lighter side. The sides meet at the first
   * bin whose middle has half the count or more before it, which a search finds at once.
   */
  private double median(int low, long below) {
    int block = low / BLOCK;
    for (int step = BLOCKS / 2; step > 0; step /= 2) {
      int ahead = block + step;
      if (ahead <= levels / BLOCK && 2 * (countBefore[ahead] - below) < count) {
        block = ahead;
      }
    }
    int meeting = Math.max(low, block * BLOCK);
    long left = Math.max(0, countBefore[block] - below);
    while (count > 0 && 2 * left + counts[meeting] < count) {
      left += counts[meeting++];
    }
    if (meeting == 0) {
      return 0;
    }
    int tallest = Math.max(counts[meeting], counts[meeting - 1]);
    return meeting - 0.5 + (tallest == 0 ? 0 : (count - 2 * left) / (2.0 * tallest));
  }
}
