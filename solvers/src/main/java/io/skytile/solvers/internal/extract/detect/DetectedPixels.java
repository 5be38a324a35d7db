package io.skytile.solvers.internal.extract.detect;

import java.util.Arrays;

/** The values of detected pixels, packed run after run. {@link Runs} point into it. */
public final class DetectedPixels {
  float[] filtered = new float[1024];
  float[] values = new float[1024];

  /** Each pixel's own threshold; used only with a noise map. */
  float[] thresholds = new float[0];

  private float commonThreshold;
  private int size;

  /** Takes the threshold of all pixels to come, or NaN if each has its own. */
  void clear(float threshold) {
    commonThreshold = threshold;
    size = 0;
  }

  int size() {
    return size;
  }

  /** Makes room for more pixels, and returns the index of the first. */
  int reserve(int count) {
    int first = size;
    size = Math.addExact(size, count);
    if (size > filtered.length) {
      filtered = Arrays.copyOf(filtered, size + size / 2);
      values = Arrays.copyOf(values, filtered.length);
    }
    if (Float.isNaN(commonThreshold) && size > thresholds.length) {
      thresholds = Arrays.copyOf(thresholds, filtered.length);
    }
    return first;
  }

  /** The least threshold among the pixels of the runs [from, to). */
  float threshold(Runs runs, int from, int to) {
    if (!Float.isNaN(commonThreshold)) {
      return commonThreshold;
    }
    float least = Float.MAX_VALUE;
    for (int run = from; run < to; run++) {
      for (int i = runs.offset(run); i < runs.endOffset(run); i++) {
        least = Math.min(least, thresholds[i]);
      }
    }
    return least;
  }
}
