package io.skytile.solvers.internal.scdl;

/**
 * The not-a-knot cubic spline through values at 0, 1, 2 and so on, read at fixed positions.
 * (Commons Math has only the natural one.) Each run of finite values gets a spline of its own.
 */
final class Spline {
  private final double[] positions;
  private final double[] values;
  private final double[] curvatures;
  private final double[] pivots;

  Spline(int knots, double[] positions) {
    this.positions = positions;
    values = new double[knots];
    curvatures = new double[knots];
    pivots = new double[knots];
  }

  /**
   * The elements of both arrays lie {@code step} apart. Beside a missing knot the result is NaN.
   */
  void interpolate(float[] in, int from, int step, float[] out, int to) {
    int start = 0;
    for (int knot = 0; knot <= values.length; knot++) {
      if (knot < values.length && Float.isFinite(in[from + knot * step])) {
        values[knot] = in[from + knot * step];
        continue;
      }
      fit(start, knot - 1);
      start = knot + 1;
      if (knot < values.length) {
        values[knot] = Double.NaN;
      }
    }
    for (int i = 0; i < positions.length; i++) {
      out[to + i * step] = (float) valueAt(positions[i]);
    }
  }

  private double valueAt(double position) {
    int nearest = Math.min(values.length - 1, (int) Math.rint(position));
    if (position == nearest || values.length == 1) {
      return values[nearest];
    }
    int left = Math.min(values.length - 2, (int) position);
    double t = position - left;
    double s = 1 - t;
    return s * values[left]
        + t * values[left + 1]
        + (s * (s * s - 1) * curvatures[left] + t * (t * t - 1) * curvatures[left + 1]) / 6;
  }

  /**
   * On an even grid, not-a-knot makes the curvature at the second and last but one knots equal the
   * second difference there. Those between follow from a tridiagonal system.
   */
  private void fit(int first, int last) {
    if (last - first < 3) {
      for (int knot = first; knot <= last; knot++) {
        curvatures[knot] = last - first == 2 ? secondDifference(first + 1) : 0;
      }
      return;
    }
    curvatures[first + 1] = secondDifference(first + 1);
    pivots[first + 1] = 0;
    for (int knot = first + 2; knot < last - 1; knot++) {
      pivots[knot] = 1 / (4 - pivots[knot - 1]);
      curvatures[knot] = (6 * secondDifference(knot) - curvatures[knot - 1]) * pivots[knot];
    }
    curvatures[last - 1] = secondDifference(last - 1);
    for (int knot = last - 2; knot > first + 1; knot--) {
      curvatures[knot] -= pivots[knot] * curvatures[knot + 1];
    }
    curvatures[first] = 2 * curvatures[first + 1] - curvatures[first + 2];
    curvatures[last] = 2 * curvatures[last - 1] - curvatures[last - 2];
  }

  private double secondDifference(int knot) {
    return values[knot - 1] - 2 * values[knot] + values[knot + 1];
  }
}
