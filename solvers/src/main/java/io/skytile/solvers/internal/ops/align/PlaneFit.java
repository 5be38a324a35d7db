package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.util.List;
import java.util.stream.IntStream;

/** Two polynomials that take one plane to another, fitted by weighted least squares. */
final class PlaneFit {
  /**
   * A point and where it should go.
   *
   * @param variance of either coordinate, in square pixels of the frame
   */
  record Tie(double x, double y, double u, double v, double variance) {}

  private final int order;

  /** Coordinates are divided by this, which keeps the equations well conditioned. */
  private final double unit;

  private final DoubleMatrix covariance;
  private final DoubleMatrix coefficients;

  /** Takes a variance that adds to every tie's own. */
  PlaneFit(List<Tie> ties, int order, double extraVariance) throws NoSolution {
    int count = terms(order);
    if (ties.size() < count + 2) {
      throw NoSolution.tooFew(ties.size(), order);
    }
    this.order = order;
    unit =
        ties.stream().mapToDouble(tie -> Math.abs(tie.x()) + Math.abs(tie.y())).max().orElseThrow();
    double[] normal = new double[count * count];
    double[] sums = new double[count * 2];
    for (Tie tie : ties) {
      double[] powers = powers(tie.x(), tie.y());
      for (int i = 0; i < count; i++) {
        double weighted = powers[i] / (tie.variance() + extraVariance);
        for (int j = i; j < count; j++) {
          normal[i * count + j] += weighted * powers[j];
        }
        sums[2 * i] += weighted * tie.u();
        sums[2 * i + 1] += weighted * tie.v();
      }
    }
    DoubleMatrix identity = DoubleMatrix.zeros(count, count);
    IntStream.range(0, count).forEach(i -> identity.set(i, i, 1));
    try {
      DoubleMatrix equations = DoubleMatrix.of(normal, count, count);
      covariance = Algebra.java().solve(equations, identity);
      coefficients = Algebra.java().solve(equations, DoubleMatrix.of(sums, count, 2));
    } catch (ArithmeticException inOneLine) {
      throw NoSolution.tooFew(ties.size(), order);
    }
  }

  static int terms(int order) {
    return (order + 1) * (order + 2) / 2;
  }

  int order() {
    return order;
  }

  /** 1, x, y, x^2, xy, y^2 and so on. */
  private double[] powers(double x, double y) {
    double[] powers = new double[terms(order)];
    powers[0] = 1;
    for (int degree = 1; degree <= order; degree++) {
      int first = terms(degree - 1);
      for (int i = 0; i < degree; i++) {
        powers[first + i] = powers[first + i - degree] * x / unit;
      }
      powers[first + degree] = powers[first - 1] * y / unit;
    }
    return powers;
  }

  double[] apply(double x, double y) {
    double[] powers = powers(x, y);
    double[] place = new double[2];
    for (int i = 0; i < powers.length; i++) {
      place[0] += powers[i] * coefficients.get(i, 0);
      place[1] += powers[i] * coefficients.get(i, 1);
    }
    return place;
  }

  /** The factor of x^i y^j in the result's first (0) or second (1) coordinate. */
  double coefficient(int axis, int i, int j) {
    return coefficients.get(terms(i + j - 1) + j, axis) / StrictMath.pow(unit, i + j);
  }

  /** The slopes at the origin, row by row. */
  double[] matrix() {
    return new double[] {
      coefficient(0, 1, 0), coefficient(0, 0, 1), coefficient(1, 1, 0), coefficient(1, 0, 1)
    };
  }

  /** How uncertain either coordinate of a result is, in the unit of the ties' variances. */
  double variance(double x, double y) {
    double[] powers = powers(x, y);
    double sum = 0;
    for (int i = 0; i < powers.length; i++) {
      for (int j = 0; j < powers.length; j++) {
        sum += powers[i] * covariance.get(i, j) * powers[j];
      }
    }
    return Math.abs(sum);
  }

  /** The area that a unit square at a place becomes. */
  double area(double x, double y) {
    double[] here = apply(x, y);
    double[] right = apply(x + 1, y);
    double[] up = apply(x, y + 1);
    return Math.abs(
        (right[0] - here[0]) * (up[1] - here[1]) - (right[1] - here[1]) * (up[0] - here[0]));
  }
}
