package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.tiling.Raster;
import java.io.Serializable;
import java.util.Optional;

/**
 * The Gaussian that fits the bright part of a source.
 *
 * @param width at half of the maximum, in pixels: the geometric mean of both axes
 * @param ellipticity 1 less the ratio of the axes
 */
record StarCore(double width, double ellipticity) implements Serializable {
  /** A real star has wings, so only the pixels around its half maximum and above tell its width. */
  private static final double LEAST_SHARE = 0.3;

  private static final int TERMS = 6;
  private static final double WIDTH_PER_SIGMA = Math.sqrt(8 * Math.log(2));

  /**
   * Fits a parabola to the logarithms. Empty for a cosmic ray, a hot pixel or a masked source.
   *
   * @param pixels less the sky, around the brightest one at (x, y)
   * @param floor what the eight neighbours of that one must exceed
   */
  static Optional<StarCore> fit(Raster pixels, int x, int y, double floor) {
    double peak = pixels.samples()[pixels.index(x, y, 0)];
    DoubleMatrix normal = DoubleMatrix.zeros(TERMS, TERMS);
    DoubleMatrix right = DoubleMatrix.zeros(TERMS, 1);
    for (int row = pixels.window().y(); row < pixels.window().bottom(); row++) {
      for (int column = pixels.window().x(); column < pixels.window().right(); column++) {
        double value = pixels.samples()[pixels.index(column, row, 0)];
        boolean beside = Math.abs(column - x) <= 1 && Math.abs(row - y) <= 1;
        if (beside && !(value > floor)) {
          return Optional.empty();
        }
        if (beside || value > LEAST_SHARE * peak) {
          add(column - x, row - y, value / peak, normal, right);
        }
      }
    }
    return of(Algebra.java().solve(normal, right));
  }

  private static void add(
      double dx, double dy, double share, DoubleMatrix normal, DoubleMatrix right) {
    double[] terms = {dx * dx, dx * dy, dy * dy, dx, dy, 1};
    for (int i = 0; i < TERMS; i++) {
      right.set(i, 0, right.get(i, 0) - share * terms[i] * StrictMath.log(share));
      for (int j = i; j < TERMS; j++) {
        normal.set(i, j, normal.get(i, j) + share * terms[i] * terms[j]);
      }
    }
  }

  private static Optional<StarCore> of(DoubleMatrix parabola) {
    double mean = parabola.get(0, 0) + parabola.get(2, 0);
    double spread = StrictMath.hypot(parabola.get(0, 0) - parabola.get(2, 0), parabola.get(1, 0));
    if (!(mean > spread)) {
      return Optional.empty();
    }
    double major = 1 / Math.sqrt(mean - spread);
    double minor = 1 / Math.sqrt(mean + spread);
    return Optional.of(new StarCore(WIDTH_PER_SIGMA * Math.sqrt(major * minor), 1 - minor / major));
  }
}
