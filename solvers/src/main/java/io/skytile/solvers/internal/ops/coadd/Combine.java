package io.skytile.solvers.internal.ops.coadd;

/** How the samples that several inputs have at one pixel become one value. */
public enum Combine {
  WEIGHTED,
  AVERAGE,
  MEDIAN,
  /** The weighted mean of the samples near the median, after Gruen et al. (2014). */
  CLIPPED,
  SUM,
  MIN,
  MAX,
  FIRST,
  LAST;

  /** Whether all of a pixel's samples must be held at once. */
  boolean needsMedian() {
    return this == MEDIAN || this == CLIPPED;
  }

  /** Whether the result is one of the samples. */
  boolean picks() {
    return this == FIRST || this == LAST;
  }
}
