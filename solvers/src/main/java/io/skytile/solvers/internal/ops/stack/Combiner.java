package io.skytile.solvers.internal.ops.stack;

import java.util.Arrays;

/** Combines the same pixels of a fixed number of frames. Not thread-safe. */
public final class Combiner {
  /** The standard deviation of normal noise, in median absolute deviations. */
  private static final double MAD_TO_STD = 1.482602218505602;

  private static final int MEAN_RUN = 1024;

  private final Method method;
  private final Clip cut;
  private final PixelSorter sorter;
  private final int run;
  private final double[] lowest;
  private final double[] highest;
  private final double[] sums;
  private final double[] totalWeights;

  public Combiner(Method method, int frames) {
    this(method, frames, Clip.DEFAULT);
  }

  public Combiner(Method method, int frames, Clip cut) {
    this(method, method == Method.MEAN ? PixelSorter.plain(0) : PixelSorter.fastest(frames), cut);
  }

  Combiner(Method method, PixelSorter sorter, Clip cut) {
    this.cut = cut;
    this.method = method;
    this.sorter = sorter;
    run = method == Method.MEAN ? MEAN_RUN : sorter.run();
    lowest = new double[run];
    highest = new double[run];
    Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
    Arrays.fill(highest, Double.POSITIVE_INFINITY);
    sums = new double[run];
    totalWeights = new double[run];
  }

  /**
   * Sets {@code count} results, and for each the number of frames used, from index {@code to} on.
   *
   * @param frames overwritten with NaN where a weight is not a positive number
   * @param weights one array for each frame, or none for equal weights
   */
  public void combine(
      float[][] frames, float[][] weights, int count, float[] out, float[] coverage, int to) {
    for (int frame = 0; frame < weights.length; frame++) {
      dropUnweighted(frames[frame], weights[frame], count);
    }
    for (int from = 0; from < count; from += run) {
      int pixels = Math.min(run, count - from);
      if (method != Method.MEAN) {
        sorter.sort(frames, from, pixels);
      }
      if (method == Method.MEDIAN) {
        takeMedians(pixels, out, coverage, to + from);
        continue;
      }
      for (int pixel = 0; method == Method.CLIPPED_MEAN && pixel < pixels; pixel++) {
        clip(pixel);
      }
      Arrays.fill(sums, 0);
      Arrays.fill(totalWeights, 0);
      Arrays.fill(coverage, to + from, to + from + pixels, 0);
      for (int frame = 0; frame < frames.length; frame++) {
        float[] values = frames[frame];
        for (int pixel = 0; pixel < pixels; pixel++) {
          float value = values[from + pixel];
          if (value >= lowest[pixel] && value <= highest[pixel]) {
            double weight = weights.length == 0 ? 1 : weights[frame][from + pixel];
            sums[pixel] += weight * value;
            totalWeights[pixel] += weight;
            coverage[to + from + pixel]++;
          }
        }
      }
      for (int pixel = 0; pixel < pixels; pixel++) {
        out[to + from + pixel] = (float) (sums[pixel] / totalWeights[pixel]);
      }
    }
  }

  private static void dropUnweighted(float[] values, float[] weights, int count) {
    for (int i = 0; i < count; i++) {
      if (!(weights[i] > 0 && weights[i] <= Float.MAX_VALUE)) {
        values[i] = Float.NaN;
      }
    }
  }

  private void takeMedians(int pixels, float[] out, float[] coverage, int to) {
    for (int pixel = 0; pixel < pixels; pixel++) {
      int used = sorter.count(pixel);
      out[to + pixel] = used == 0 ? Float.NaN : (float) sorter.median(pixel, 0, used);
      coverage[to + pixel] = used;
    }
  }

  /** Finds the bounds of a pixel's kept values. As in astropy, the last round's bounds decide. */
  private void clip(int pixel) {
    int first = 0;
    int end = sorter.count(pixel);
    lowest[pixel] = -Float.MAX_VALUE;
    highest[pixel] = Float.MAX_VALUE;
    for (int round = 0; round < cut.rounds(); round++) {
      int before = end - first;
      while (first < end && sorter.value(pixel, first) < lowest[pixel]) {
        first++;
      }
      while (first < end && sorter.value(pixel, end - 1) > highest[pixel]) {
        end--;
      }
      if (first == end || (round > 0 && end - first == before)) {
        return;
      }
      double median = sorter.median(pixel, first, end);
      double deviation =
          cut.deviation() == Clip.Deviation.MAD
              ? MAD_TO_STD * medianDistance(pixel, first, end, median)
              : standardDeviation(pixel, first, end, median);
      lowest[pixel] = median - cut.deviations() * deviation;
      highest[pixel] = median + cut.deviations() * deviation;
    }
  }

  private double standardDeviation(int pixel, int first, int end, double median) {
    double sum = 0;
    double squares = 0;
    for (int rank = first; rank < end; rank++) {
      double offset = sorter.value(pixel, rank) - median;
      sum += offset;
      squares += offset * offset;
    }
    return Math.sqrt((squares - sum * sum / (end - first)) / (end - first));
  }

  /** The values are sorted, so the distances fall from both ends inwards and need no sort. */
  private double medianDistance(int pixel, int first, int end, double median) {
    int low = first;
    int high = end - 1;
    double previous = 0;
    double distance = 0;
    for (int taken = 0; taken <= (end - first) / 2; taken++) {
      double below = median - sorter.value(pixel, low);
      double above = sorter.value(pixel, high) - median;
      previous = distance;
      distance = Math.max(below, above);
      if (below > above) {
        low++;
      } else {
        high--;
      }
    }
    return (end - first) % 2 == 1 ? distance : (previous + distance) / 2;
  }
}
