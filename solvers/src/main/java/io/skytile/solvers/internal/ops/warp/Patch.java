package io.skytile.solvers.internal.ops.warp;

import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;

/**
 * A square of output pixels over which the way to the input is a polynomial: quadratic along each
 * axis, and exact at 3 x 3 nodes. Squares are fixed to the output image, so tiles leave no seams.
 *
 * @param columns the input's x: the coefficient of s^i t^j is at {@code 3 * j + i}, where s and t
 *     go from -1 to 1 across the square
 * @param rows the same for the input's y
 */
@SuppressWarnings("ArrayRecordComponent") // Patches are never compared.
record Patch(Window square, double[] columns, double[] rows) {
  /** The side of a square that need not be cut. */
  static final int SIDE = 128;

  /** In input pixels. A square that errs by more is cut in four. */
  private static final double TOLERANCE = 5e-5;

  /** A square this small without a node that has a place is taken to have none. */
  private static final int BLANK_SIDE = 16;

  /** Positions within a square must fit {@link RowPositions}' fixed point. */
  private static final double MAX_SPREAD = 1 << 20;

  /** The patches that overlap a window, without those that certainly miss the input. */
  static List<Patch> cover(Window window, PixelMap map, Window input) {
    List<Patch> patches = new ArrayList<>();
    for (int y = window.y() / SIDE * SIDE; y < window.bottom(); y += SIDE) {
      for (int x = window.x() / SIDE * SIDE; x < window.right(); x += SIDE) {
        add(new Window(x, y, SIDE, SIDE), window, map, input, patches);
      }
    }
    return patches;
  }

  private static void add(
      Window square, Window window, PixelMap map, Window input, List<Patch> patches) {
    if (!square.overlaps(window)) {
      return;
    }
    double[] columns = new double[9];
    double[] rows = new double[9];
    int placed = 0;
    for (int node = 0; node < 9; node++) {
      int across = node % 3 - 1;
      int down = node / 3 - 1;
      double[] place = exact(square, map, across, down);
      columns[node] = place[0];
      rows[node] = place[1];
      placed += Double.isFinite(place[0] + place[1]) ? 1 : 0;
    }
    Patch patch = new Patch(square, fit(columns), fit(rows));
    int half = square.width() / 2;
    if (placed == 9 && (misses(columns, input.width()) || misses(rows, input.height()))) {
      return;
    } else if (placed == 9 && patch.follows(map)) {
      patches.add(patch);
    } else if (half == 0) {
      if (Math.abs(columns[4]) + Math.abs(rows[4]) < Integer.MAX_VALUE) {
        patches.add(new Patch(square, constant(columns[4]), constant(rows[4])));
      }
    } else if (placed > 0 || square.width() > BLANK_SIDE) {
      for (int quarter = 0; quarter < 4; quarter++) {
        int x = square.x() + quarter % 2 * half;
        int y = square.y() + quarter / 2 * half;
        add(new Window(x, y, half, half), window, map, input, patches);
      }
    }
  }

  private static double[] exact(Window square, PixelMap map, double s, double t) {
    double half = square.width() / 2.0;
    return map.apply(square.x() - 0.5 + half * (s + 1), square.y() - 0.5 + half * (t + 1));
  }

  private static double[] constant(double value) {
    double[] terms = new double[9];
    terms[0] = value;
    return terms;
  }

  /** Whether all nodes lie further beyond one edge than they lie apart. */
  private static boolean misses(double[] nodes, int length) {
    double least = nodes[0];
    double most = nodes[0];
    for (double node : nodes) {
      least = Math.min(least, node);
      most = Math.max(most, node);
    }
    double margin = most - least + 2;
    return most < -margin || least > length + margin;
  }

  private static double[] fit(double[] nodes) {
    double[] terms = nodes.clone();
    for (int step = 1; step <= 3; step += 2) {
      for (int line = 0; line < 3; line++) {
        int first = line * (4 - step);
        double before = terms[first];
        double middle = terms[first + step];
        double after = terms[first + 2 * step];
        terms[first] = middle;
        terms[first + step] = (after - before) / 2;
        terms[first + 2 * step] = ((after - middle) + (before - middle)) / 2;
      }
    }
    return terms;
  }

  private boolean follows(PixelMap map) {
    for (int quarter = 0; quarter < 4; quarter++) {
      double s = quarter % 2 == 0 ? -0.5 : 0.5;
      double t = quarter < 2 ? -0.5 : 0.5;
      double[] place = exact(square, map, s, t);
      double error = Math.abs(place[0] - at(columns, s, t)) + Math.abs(place[1] - at(rows, s, t));
      if (!(error < TOLERANCE)) {
        return false;
      }
    }
    return spread(columns) + spread(rows) < MAX_SPREAD;
  }

  private static double spread(double[] terms) {
    return Math.abs(terms[1]) + Math.abs(terms[3]) + bend(terms);
  }

  /** The most that the terms beyond the linear ones can add. */
  private static double bend(double[] terms) {
    double sum = Math.abs(terms[2]);
    for (int term = 4; term < terms.length; term++) {
      sum += Math.abs(terms[term]);
    }
    return sum;
  }

  /** The coefficient of s to some power, along the line at t. */
  static double along(double[] terms, int power, double t) {
    return terms[power] + t * (terms[3 + power] + t * terms[6 + power]);
  }

  private static double at(double[] terms, double s, double t) {
    return along(terms, 0, t) + s * (along(terms, 1, t) + s * along(terms, 2, t));
  }

  double s(double x) {
    return (2 * (x - square.x()) + 1) / square.width() - 1;
  }

  double t(double y) {
    return (2 * (y - square.y()) + 1) / square.width() - 1;
  }

  /** The input's x at an output position. */
  double column(double x, double y) {
    return at(columns, s(x), t(y));
  }

  double row(double x, double y) {
    return at(rows, s(x), t(y));
  }

  /** The input pixels for each output pixel, in the middle of the square. */
  double areaRatio() {
    return 4 * Math.abs(columns[1] * rows[3] - columns[3] * rows[1]) / square.area();
  }

  /** Widens left, top, right and bottom to hold the input positions of a part of the square. */
  void include(Window part, double[] bounds) {
    for (int axis = 0; axis < 2; axis++) {
      double[] terms = axis == 0 ? columns : rows;
      double bend = bend(terms);
      for (int corner = 0; corner < 4; corner++) {
        double s = s((corner % 2 == 0 ? part.x() : part.right()) - 0.5);
        double t = t((corner < 2 ? part.y() : part.bottom()) - 0.5);
        double linear = terms[0] + terms[1] * s + terms[3] * t;
        bounds[axis] = Math.min(bounds[axis], linear - bend);
        bounds[axis + 2] = Math.max(bounds[axis + 2], linear + bend);
      }
    }
  }
}
