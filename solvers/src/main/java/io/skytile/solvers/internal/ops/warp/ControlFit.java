package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Polynomials through a scene's control points, one for each direction, as GDAL fits them: of the
 * second degree from six points on, and else of the first.
 */
final class ControlFit implements Serializable {
  private static final long serialVersionUID = 1;

  private final Polynomial forward;
  private final Polynomial backward;
  private final double worst;

  /** Takes the period of eastings, or 0. */
  ControlFit(List<ControlPoint> points, double period) {
    double[][] pixels = new double[points.size()][];
    double[][] places = new double[points.size()][];
    for (int i = 0; i < pixels.length; i++) {
      ControlPoint point = points.get(i);
      pixels[i] = new double[] {point.column(), point.row()};
      places[i] = new double[] {point.x(), point.y()};
    }
    DoubleSummaryStatistics eastings =
        Arrays.stream(places).mapToDouble(p -> p[0]).summaryStatistics();
    if (eastings.getMax() - eastings.getMin() > period / 2 && !reachesMiddle(places, period)) {
      Arrays.stream(places).forEach(p -> p[0] = MapSystem.nearest(p[0], eastings.getMax(), period));
    }
    forward = new Polynomial(pixels, places);
    backward = new Polynomial(places, pixels);
    double most = 0;
    for (int i = 0; i < pixels.length; i++) {
      double[] fitted = backward.at(places[i][0], places[i][1]);
      most = Math.max(most, Math.hypot(fitted[0] - pixels[i][0], fitted[1] - pixels[i][1]));
    }
    worst = most;
  }

  /** Tells a map of the world from a scene across the antimeridian. */
  private static boolean reachesMiddle(double[][] places, double period) {
    return Arrays.stream(places).anyMatch(place -> Math.abs(place[0]) < period / 4);
  }

  double[] toMap(double column, double row) {
    return forward.at(column, row);
  }

  double[] toPixel(double x, double y) {
    return backward.at(x, y);
  }

  /** By how many pixels the fit misses a control point at most. */
  double worstError() {
    return worst;
  }

  private static final class Polynomial implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int QUADRATIC_TERMS = 6;
    private static final int LINEAR_TERMS = 3;

    private final double[] middle = new double[2];
    private final double[] reach = new double[2];
    private final double[][] factors;

    Polynomial(double[][] from, double[][] to) {
      for (int axis = 0; axis < 2; axis++) {
        int own = axis;
        DoubleSummaryStatistics all =
            Arrays.stream(from).mapToDouble(p -> p[own]).summaryStatistics();
        middle[axis] = all.getAverage();
        reach[axis] = all.getMax() - all.getMin();
      }
      Optional<double[][]> curved =
          from.length >= QUADRATIC_TERMS ? fit(from, to, QUADRATIC_TERMS) : Optional.empty();
      factors =
          curved
              .or(() -> fit(from, to, LINEAR_TERMS))
              .orElseThrow(
                  () -> new IllegalArgumentException("its control points do not span an area"));
    }

    private Optional<double[][]> fit(double[][] from, double[][] to, int count) {
      if (!(reach[0] * reach[1] > 0)) {
        return Optional.empty();
      }
      DoubleMatrix design = DoubleMatrix.zeros(from.length, count);
      DoubleMatrix wanted = DoubleMatrix.zeros(from.length, 2);
      for (int i = 0; i < from.length; i++) {
        double[] terms = terms(from[i][0], from[i][1]);
        for (int term = 0; term < count; term++) {
          design.set(i, term, terms[term]);
        }
        wanted.set(i, 0, to[i][0]);
        wanted.set(i, 1, to[i][1]);
      }
      // The Java path gives the same digits on every host.
      Algebra algebra = Algebra.java();
      DoubleMatrix normal = algebra.product(design.transposed(), design);
      if (!(Arrays.stream(algebra.eigenvalues(normal)).min().orElse(0) > 1e-11 * from.length)) {
        return Optional.empty();
      }
      DoubleMatrix solved = algebra.solve(normal, algebra.product(design.transposed(), wanted));
      double[][] found = new double[count][];
      Arrays.setAll(found, term -> new double[] {solved.get(term, 0), solved.get(term, 1)});
      return Optional.of(found);
    }

    private double[] terms(double x, double y) {
      double u = (x - middle[0]) / reach[0];
      double v = (y - middle[1]) / reach[1];
      return new double[] {1, u, v, u * u, u * v, v * v};
    }

    double[] at(double x, double y) {
      double[] terms = terms(x, y);
      double[] sum = new double[2];
      for (int term = 0; term < factors.length; term++) {
        sum[0] += factors[term][0] * terms[term];
        sum[1] += factors[term][1] * terms[term];
      }
      return sum;
    }
  }
}
