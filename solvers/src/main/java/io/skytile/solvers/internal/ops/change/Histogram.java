package io.skytile.solvers.internal.ops.change;

import io.skytile.solvers.internal.ops.kernel.Selection;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A histogram whose bins are the leading bits of a float. Each is at most 0.05% wide at any scale,
 * so no earlier pass has to find the range, and the counts of tiles add up exactly.
 */
final class Histogram implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int DROPPED_BITS = 12;
  private static final int PAGE_BITS = 23 - DROPPED_BITS;
  private static final int PAGE = 1 << PAGE_BITS;

  /** One page for each sign and exponent, made when first needed. */
  private final long[][] pages = new long[1 << Integer.SIZE - DROPPED_BITS - PAGE_BITS][];

  private long total;

  /** Counts a value, if it is finite. */
  void add(float value) {
    if (Float.isFinite(value)) {
      int key = Selection.flip(Float.floatToRawIntBits(value));
      count((key ^ Integer.MIN_VALUE) >>> DROPPED_BITS, 1);
    }
  }

  Histogram merge(Histogram other) {
    for (int bin : other.usedBins()) {
      count(bin, other.countOf(bin));
    }
    return this;
  }

  /** A value that about this share of all values do not exceed; 0 if there are none. */
  float quantile(double share) {
    long seen = 0;
    for (int bin : usedBins()) {
      seen += countOf(bin);
      if (seen >= share * total) {
        return top(bin);
      }
    }
    return 0;
  }

  /** Otsu's threshold, which parts two classes best. If all values are alike, none exceeds it. */
  float otsu() {
    int[] bins = usedBins();
    double totalSum = 0;
    for (int bin : bins) {
      totalSum += countOf(bin) * (double) top(bin);
    }
    float best = quantile(1);
    double bestSpread = 0;
    double lower = 0;
    double lowerSum = 0;
    for (int i = 0; i < bins.length - 1; i++) {
      lower += countOf(bins[i]);
      lowerSum += countOf(bins[i]) * (double) top(bins[i]);
      double gap = (totalSum - lowerSum) / (total - lower) - lowerSum / lower;
      double spread = lower * (total - lower) * gap * gap;
      if (spread > bestSpread) {
        bestSpread = spread;
        best = top(bins[i]);
      }
    }
    return best < Float.MIN_NORMAL ? 0 : best;
  }

  private void count(int bin, long times) {
    if (pages[bin >> PAGE_BITS] == null) {
      pages[bin >> PAGE_BITS] = new long[PAGE];
    }
    pages[bin >> PAGE_BITS][bin % PAGE] += times;
    total += times;
  }

  private long countOf(int bin) {
    return pages[bin >> PAGE_BITS][bin % PAGE];
  }

  private int[] usedBins() {
    return IntStream.range(0, pages.length)
        .filter(page -> pages[page] != null)
        .flatMap(page -> IntStream.range(page * PAGE, (page + 1) * PAGE))
        .filter(bin -> countOf(bin) > 0)
        .toArray();
  }

  /** The largest value in a bin. */
  private static float top(int bin) {
    return Float.intBitsToFloat(
        Selection.flip(((bin + 1 << DROPPED_BITS) - 1) ^ Integer.MIN_VALUE));
  }
}
