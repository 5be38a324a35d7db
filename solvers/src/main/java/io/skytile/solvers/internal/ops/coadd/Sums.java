package io.skytile.solvers.internal.ops.coadd;

import java.util.Arrays;

/** What a tile's pixels need of their samples, gathered input by input. Not thread-safe. */
final class Sums {
  private final Combine combine;

  /** Of the values, weighted or not; or the value that is chosen so far. */
  private double[] values = new double[0];

  /** Of the weights for a weighted mean, and else of the variances. */
  private double[] noise = new double[0];

  private int[] counts = new int[0];

  Sums(Combine combine) {
    this.combine = combine;
  }

  /** Starts a tile of so many samples. */
  void clear(int count) {
    if (values.length < count) {
      values = new double[count];
      noise = new double[count];
      counts = new int[count];
    }
    Arrays.fill(values, 0, count, 0);
    Arrays.fill(noise, 0, count, 0);
    Arrays.fill(counts, 0, count, 0);
  }

  /** Adds a run of samples to those from index {@code at} on. NaN does not count. */
  void add(int at, int count, float[] samples, float[] variances) {
    switch (combine) {
      case WEIGHTED, CLIPPED -> addWeighted(at, count, samples, variances);
      case AVERAGE, SUM -> addPlain(at, count, samples, variances);
      case MEDIAN -> addNoise(at, count, samples, variances);
      default -> choose(at, count, samples);
    }
  }

  private void addWeighted(int at, int count, float[] samples, float[] variances) {
    double[] sums = values;
    double[] weights = noise;
    for (int i = 0; i < count; i++) {
      if (!Float.isNaN(samples[i])) {
        double weight = 1 / variances[i];
        sums[at + i] += weight * samples[i];
        weights[at + i] += weight;
      }
    }
  }

  private void addPlain(int at, int count, float[] samples, float[] variances) {
    for (int i = 0; i < count; i++) {
      if (!Float.isNaN(samples[i])) {
        values[at + i] += samples[i];
        noise[at + i] += variances[i];
        counts[at + i]++;
      }
    }
  }

  /** The median itself comes from elsewhere, so its place holds the sum of inverse deviations. */
  private void addNoise(int at, int count, float[] samples, float[] variances) {
    for (int i = 0; i < count; i++) {
      if (!Float.isNaN(samples[i])) {
        values[at + i] += 1 / (float) Math.sqrt(variances[i]);
        noise[at + i] += variances[i];
        counts[at + i]++;
      }
    }
  }

  private void choose(int at, int count, float[] samples) {
    for (int i = 0; i < count; i++) {
      float sample = samples[i];
      if (!Float.isNaN(sample)
          && (counts[at + i]++ == 0
              || combine == Combine.LAST
              || (combine == Combine.MIN && sample < values[at + i])
              || (combine == Combine.MAX && sample > values[at + i]))) {
        values[at + i] = sample;
      }
    }
  }

  /** Sets the values, except those of a median, and their inverse variances. */
  void finish(int count, float[] out, float[] weights) {
    if (combine == Combine.WEIGHTED || combine == Combine.CLIPPED) {
      for (int i = 0; i < count; i++) {
        out[i] = noise[i] > 0 ? (float) (values[i] / noise[i]) : Float.NaN;
        weights[i] = (float) noise[i];
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      double used = counts[i];
      weights[i] = used == 0 ? 0 : (float) weight(i, used);
      if (combine != Combine.MEDIAN) {
        out[i] =
            used == 0 ? Float.NaN : (float) (values[i] / (combine == Combine.AVERAGE ? used : 1));
      }
    }
  }

  private double weight(int i, double used) {
    if (combine == Combine.MEDIAN && used > 2) {
      double offset = counts[i] % 2 == 1 ? Math.PI / 2 - 1 : Math.PI - 2;
      return 2 / Math.PI * (used + offset) * (values[i] / used) * (values[i] / used);
    }
    return switch (combine) {
      case AVERAGE, MEDIAN -> used * used / noise[i];
      case SUM -> 1 / noise[i];
      default -> 1;
    };
  }
}
