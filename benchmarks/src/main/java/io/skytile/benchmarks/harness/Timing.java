package io.skytile.benchmarks.harness;

import java.util.Arrays;
import java.util.Locale;

/** The median, least and greatest of repeated runs, in seconds. */
public record Timing(double median, double min, double max) {
  /** Something to time. */
  public interface Work {
    void run() throws Exception;
  }

  public static Timing of(double... seconds) {
    double[] sorted = seconds.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    return new Timing(
        (sorted[(count - 1) / 2] + sorted[count / 2]) / 2, sorted[0], sorted[count - 1]);
  }

  /** Wall-clock times of {@code runs} runs, after {@code warmUps} that do not count. */
  public static Timing measure(int warmUps, int runs, Work work) throws Exception {
    for (int i = 0; i < warmUps; i++) {
      work.run();
    }
    double[] seconds = new double[runs];
    for (int i = 0; i < runs; i++) {
      seconds[i] = seconds(work);
    }
    return of(seconds);
  }

  public static double seconds(Work work) throws Exception {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  /** The time for one of {@code count} items. */
  public Timing per(double count) {
    return new Timing(median / count, min / count, max / count);
  }

  @Override
  public String toString() {
    double unit = median < 1 ? 1e3 : 1;
    return String.format(
        Locale.ROOT,
        "%.3g %s (%.3g-%.3g)",
        median * unit,
        median < 1 ? "ms" : "s",
        min * unit,
        max * unit);
  }
}
