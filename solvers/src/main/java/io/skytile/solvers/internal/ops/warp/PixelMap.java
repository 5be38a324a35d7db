package io.skytile.solvers.internal.ops.warp;

/**
 * Takes a position in one image to the same place in another. Pixel centres are at integers from 0.
 * Not thread-safe.
 */
interface PixelMap {
  /** The other image's x and y, which may lie outside it; NaN where there is no such place. */
  double[] apply(double x, double y);
}
