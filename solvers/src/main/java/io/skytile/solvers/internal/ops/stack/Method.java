package io.skytile.solvers.internal.ops.stack;

/** How a pixel's values in all frames become one. */
public enum Method {
  MEDIAN,
  MEAN,
  CLIPPED_MEAN
}
