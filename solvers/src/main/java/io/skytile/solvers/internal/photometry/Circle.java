package io.skytile.solvers.internal.photometry;

import io.skytile.tiling.Window;

/**
 * Sums over circles of one radius, in which each pixel counts by the exact area that it shares. It
 * keeps the results of its last sum, and so serves one thread.
 *
 * <p>The area between the centre's two axes and any corner of the pixel grid follows from one
 * integral for each grid line, and a pixel's share is the difference of its four corners.
 */
final class Circle {
  /** Of the pixels that have values. */
  double flux;

  double area;

  /** Only with weights. */
  double variance;

  double peak;
  boolean masked;
  boolean cut;

  private final double radius;
  private final double quarter;

  /** The corners of a pixel just outside cancel only to rounding. */
  private final double leastShare;

  private final GridLines columns;
  private final GridLines rows;
  private final double[] corners;

  Circle(double radius) {
    this.radius = radius;
    this.quarter = Math.PI * radius * radius / 4;
    this.leastShare = 1e-14 * quarter;
    int lines = 2 * (int) Math.ceil(radius) + 3;
    this.columns = new GridLines(lines);
    this.rows = new GridLines(lines);
    this.corners = new double[lines];
  }

  /** The edges of the pixels that a circle touches along one axis. */
  private final class GridLines {
    /** From the centre, and no further than the radius. */
    private final double[] offsets;

    /** The area of a half circle between the centre and the line, with the offset's sign. */
    private final double[] areas;

    private int first;
    private int pixels;

    GridLines(int most) {
      offsets = new double[most];
      areas = new double[most];
    }

    /** Returns whether the circle reaches beyond the pixels [from, to). */
    boolean place(double centre, int from, int to) {
      first = Math.max(from, (int) Math.floor(centre - radius + 0.5));
      pixels = Math.min(to, (int) Math.ceil(centre + radius + 0.5)) - first;
      for (int line = 0; line <= pixels; line++) {
        double offset = first + line - 0.5 - centre;
        double sine = Math.max(-1, Math.min(1, offset / radius));
        double cosine = Math.sqrt((1 - sine) * (1 + sine));
        offsets[line] = sine * radius;
        areas[line] = radius * radius * (sine * cosine + Arcsine.of(sine, cosine)) / 2;
      }
      return centre - radius < from - 0.5 || centre + radius > to - 0.5;
    }
  }

  /** The patch holds all of the circle that lies within the image. */
  void sum(Patch patch, double x, double y) {
    Window window = patch.window();
    cut = columns.place(x, window.x(), window.right());
    cut |= rows.place(y, window.y(), window.bottom());
    flux = 0;
    area = 0;
    variance = 0;
    peak = Double.NEGATIVE_INFINITY;
    masked = false;
    for (int line = 0; line <= columns.pixels; line++) {
      corners[line] = corner(line, rows.offsets[0], rows.areas[0]);
    }
    for (int row = 0; row < rows.pixels; row++) {
      addRow(patch, patch.index(columns.first, rows.first + row), row + 1);
    }
  }

  /** Moves {@link #corners} on to the grid line that ends the row. */
  private void addRow(Patch patch, int start, int endLine) {
    float[] values = patch.values();
    float[] weights = patch.weights();
    double offset = rows.offsets[endLine];
    double half = rows.areas[endLine];
    double before = 0;
    for (int line = 0; line <= columns.pixels; line++) {
      double corner = corner(line, offset, half);
      double strip = corner - corners[line];
      double share = strip - before;
      corners[line] = corner;
      before = strip;
      if (line > 0 && share > leastShare) {
        float value = values[start + line - 1];
        if (Float.isFinite(value)) {
          flux += share * value;
          area += share;
          peak = value > peak ? value : peak;
          variance += weights.length == 0 ? 0 : share / weights[start + line - 1];
        } else {
          masked = true;
        }
      }
    }
  }

  /** The signed area of the circle within the rectangle from its centre to a corner. */
  private double corner(int line, double y, double yArea) {
    double x = columns.offsets[line];
    double rectangle = x * y;
    return x * x + y * y <= radius * radius
        ? rectangle
        : Math.copySign(Math.abs(columns.areas[line]) + Math.abs(yArea) - quarter, rectangle);
  }
}
