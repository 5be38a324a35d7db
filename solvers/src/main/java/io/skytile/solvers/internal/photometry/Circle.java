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

  boolean saturated;
  boolean masked;
  boolean cut;

  private final double radius;
  private final double saturation;
  private final double quarter;

  /** The corners of a pixel just outside cancel only to rounding. */
  private final double leastShare;

  private final GridLines columns;
  private final GridLines rows;

  /** The corners on the latest grid line, and the rise of each from the line before. */
  private final double[] corners;

  private final double[] strips;

  /** Takes the value from which a pixel is saturated. */
  Circle(double radius, double saturation) {
    this.radius = radius;
    this.saturation = saturation;
    this.quarter = Math.PI * radius * radius / 4;
    this.leastShare = 1e-14 * quarter;
    int lines = 2 * (int) Math.ceil(radius) + 3;
    this.columns = new GridLines(lines);
    this.rows = new GridLines(lines);
    this.corners = new double[lines];
    this.strips = new double[lines];
  }

  /** The edges of the pixels that a circle touches along one axis. */
  private final class GridLines {
    /** From the centre, and no further than the radius. */
    private final double[] offsets;

    /** The area of a half circle between the centre and the line, with the offset's sign. */
    private final double[] areas;

    /** Half of the line's length within the circle. */
    private final double[] chords;

    private int first;
    private int pixels;

    GridLines(int most) {
      offsets = new double[most];
      areas = new double[most];
      chords = new double[most];
    }

    /** Returns whether the circle reaches beyond the pixels [from, to). */
    boolean place(double centre, int from, int to) {
      first = Math.max(from, (int) Math.floor(centre - radius + 0.5));
      pixels = Math.min(to, (int) Math.ceil(centre + radius + 0.5)) - first;
      double inverse = 1 / radius;
      double offset = first - 0.5 - centre;
      for (int line = 0; line <= pixels; line++, offset++) {
        double sine = offset * inverse;
        if (Math.abs(sine) < 1) {
          double cosine = Math.sqrt((1 - sine) * (1 + sine));
          offsets[line] = offset;
          chords[line] = cosine * radius;
          areas[line] = 0.5 * radius * radius * (sine * cosine + Arcsine.of(sine, cosine));
        } else {
          offsets[line] = Math.copySign(radius, offset);
          chords[line] = 0;
          areas[line] = Math.copySign(quarter, offset);
        }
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
    saturated = false;
    masked = false;
    moveCorners(0);
    double left = columns.first - 0.5 - x;
    for (int row = 0; row < rows.pixels; row++) {
      moveCorners(row + 1);
      boolean central = rows.offsets[row] * rows.offsets[row + 1] < 0;
      double reach = central ? radius : Math.max(rows.chords[row], rows.chords[row + 1]);
      addRow(
          patch,
          patch.index(columns.first, rows.first + row),
          Math.max(0, (int) (-reach - left)),
          Math.min(columns.pixels, (int) (reach - left) + 1));
    }
  }

  /**
   * A corner holds the signed area of the circle within the rectangle from its centre to there: a
   * rectangle as far as the line's chord goes, and the circle's own area beyond. The loop has no
   * branch, since the processor could not foresee on which side of the edge a corner lies.
   */
  private void moveCorners(int gridLine) {
    double y = rows.offsets[gridLine];
    double sign = y < 0 ? -1 : 1;
    double chord = rows.chords[gridLine];
    double chordArea = quarter - Math.abs(rows.areas[gridLine]) + chord * Math.abs(y);
    double[] offsets = columns.offsets;
    double[] areas = columns.areas;
    for (int line = 0, last = columns.pixels; line <= last; line++) {
      double beyond = areas[line] - clamp(areas[line], chordArea);
      double corner = y * clamp(offsets[line], chord) + sign * beyond;
      strips[line] = corner - corners[line];
      corners[line] = corner;
    }
  }

  private static double clamp(double value, double limit) {
    return 0.5 * (Math.abs(value + limit) - Math.abs(value - limit));
  }

  /** Adds the pixels [from, to) of the row whose first has the index {@code start}. */
  private void addRow(Patch patch, int start, int from, int to) {
    float[] values = patch.values();
    float[] weights = patch.weights();
    double rowFlux = 0;
    double rowArea = 0;
    for (int i = from; i < to; i++) {
      double share = strips[i + 1] - strips[i];
      float value = values[start + i];
      if (share <= leastShare) {
        continue;
      }
      if (Float.isFinite(value)) {
        rowFlux += share * value;
        rowArea += share;
        if (value >= saturation) {
          saturated = true;
        }
        if (weights.length > 0) {
          variance += share / weights[start + i];
        }
      } else {
        masked = true;
      }
    }
    flux += rowFlux;
    area += rowArea;
  }
}
