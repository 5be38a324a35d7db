package io.skytile.solvers.internal.preview;

import java.util.Arrays;

/** How values between black and white become brightness. */
public enum Stretch {
  LINEAR,
  SQRT,
  LOG,
  /** Linear in the noise and logarithmic above it, which suits stars on a dark sky. */
  ASINH;

  private static final int MAX_SAMPLED = 200_000;
  private static final double LOG_RANGE = 1000;

  /** One standard deviation below the median of Gaussian noise. */
  private static final double LOWER_SIGMA_RANK = 0.1587;

  /**
   * The values drawn black and white.
   *
   * @param softening where ASINH turns from linear to logarithmic, above black
   */
  record Limits(double black, double white, double softening) {
    static Limits between(double black, double white) {
      return new Limits(black, white, (white - black) / 30);
    }
  }

  /** Limits that outliers do not sway. NaN and infinities are left out. */
  Limits measure(float[] values) {
    float[] sorted = sortedSample(values);
    if (sorted.length > 0) {
      double median = rank(sorted, 0.5);
      double noise = median - rank(sorted, LOWER_SIGMA_RANK);
      double black = this == ASINH ? median - 1.5 * noise : rank(sorted, 0.02);
      double white = rank(sorted, this == LINEAR ? 0.98 : 0.999);
      if (this == ASINH && noise > 0) {
        black = Math.max(black, sorted[0]);
        return new Limits(black, Math.max(white, median + 2 * noise), 4 * noise);
      }
      if (white > black) {
        return Limits.between(black, white);
      }
    }
    return extremes(values);
  }

  /** For an image that is nearly constant, such as a mask with few marks. */
  private static Limits extremes(float[] values) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (float value : values) {
      if (Float.isFinite(value)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    if (least < most) {
      return Limits.between(least, most);
    }
    return least == most && least != 0
        ? Limits.between(least - Math.abs(least), least + Math.abs(least))
        : Limits.between(0, 1);
  }

  private static float[] sortedSample(float[] values) {
    // Odd, so that it does not keep to a few columns of an image whose width is a power of two.
    int step = values.length / MAX_SAMPLED | 1;
    float[] sample = new float[values.length / step + 1];
    int count = 0;
    for (int i = 0; i < values.length; i += step) {
      if (Float.isFinite(values[i])) {
        sample[count++] = values[i];
      }
    }
    float[] sorted = Arrays.copyOf(sample, count);
    Arrays.sort(sorted);
    return sorted;
  }

  private static double rank(float[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  /** Replaces each value with its brightness from 0 to 255; NaN stays. */
  void apply(float[] values, Limits limits) {
    double span = limits.white() - limits.black();
    double gain = this == ASINH ? span / limits.softening() : LOG_RANGE;
    double top = curve(1, gain);
    for (int i = 0; i < values.length; i++) {
      double share = Math.max(0, Math.min(1, (values[i] - limits.black()) / span));
      values[i] = (float) (255 * curve(share, gain) / top);
    }
  }

  private double curve(double share, double gain) {
    double x = share * gain;
    return switch (this) {
      case LINEAR -> share;
      case SQRT -> Math.sqrt(share);
      case LOG -> Math.log(1 + x);
      case ASINH -> Math.log(x + Math.sqrt(x * x + 1));
    };
  }
}
