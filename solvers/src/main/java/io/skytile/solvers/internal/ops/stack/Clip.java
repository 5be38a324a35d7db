package io.skytile.solvers.internal.ops.stack;

import java.io.Serializable;

/** The cut of a clipped mean: values beyond so many deviations from the median are dropped. */
public record Clip(double deviations, Deviation deviation, int rounds) implements Serializable {
  public static final Clip DEFAULT = new Clip(3, Deviation.STD);

  /** How the scatter of a pixel's values is measured. */
  public enum Deviation {
    STD,
    /** The median absolute deviation, scaled to equal the standard deviation of normal noise. */
    MAD
  }

  /** With the five rounds of astropy. */
  public Clip(double deviations, Deviation deviation) {
    this(deviations, deviation, 5);
  }

  public Clip {
    if (!(deviations > 0) || Double.isInfinite(deviations)) {
      throw new IllegalArgumentException("--clip must be a positive number, not " + deviations);
    }
  }

  /**
   * The fewest frames among which one outlier can be dropped. It inflates the standard deviation of
   * n values so much that it lies at most n / sqrt(n - 1) of them from the median.
   */
  long leastFrames() {
    double square = deviations * deviations;
    return deviation == Deviation.MAD || square <= 4
        ? 3
        : (long) Math.floor((square + Math.sqrt(square * square - 4 * square)) / 2) + 1;
  }
}
