package io.skytile.solvers.internal.ops.warp;

import io.skytile.tiling.Window;
import java.awt.geom.Path2D;
import java.io.Serializable;
import java.util.Arrays;

/** The edge of an image, as a ring of points in some other plane. */
public final class Outline implements Serializable {
  private static final long serialVersionUID = 1;

  /** With its two ends, each edge has 32 points. */
  static final int STEPS = 31;

  private final double[] xs;
  private final double[] ys;

  /** Goes round the outer edges of the pixels, from the first corner along the first row. */
  Outline(Window image, int steps, PixelMap map) {
    xs = new double[4 * steps];
    ys = new double[4 * steps];
    for (int i = 0; i < xs.length; i++) {
      double along = (double) (i % steps) / steps;
      double[] ring = {along, 1, 1 - along, 0};
      int side = i / steps;
      double[] place =
          map.apply(
              image.x() + ring[side] * image.width() - 0.5,
              image.y() + ring[(side + 3) % 4] * image.height() - 0.5);
      xs[i] = place[0];
      ys[i] = place[1];
    }
  }

  /** Whether every point has a place. */
  boolean isWhole() {
    return Arrays.stream(xs).allMatch(Double::isFinite);
  }

  /** The range around the points that have a place. */
  Extent extent() {
    Extent extent = Extent.EMPTY;
    for (int i = 0; i < xs.length; i++) {
      extent = extent.with(xs[i], ys[i]);
    }
    return extent;
  }

  /** The greatest distance between neighbours, which is large where the plane has a cut. */
  double longestStep() {
    double longest = 0;
    for (int i = 0; i < xs.length; i++) {
      int next = (i + 1) % xs.length;
      longest = Math.max(longest, Math.abs(xs[next] - xs[i]) + Math.abs(ys[next] - ys[i]));
    }
    return longest;
  }

  /** Whether the area within overlaps the pixel centres of a window. */
  boolean overlaps(Window window) {
    Path2D ring = new Path2D.Double();
    ring.moveTo(xs[0], ys[0]);
    for (int i = 1; i < xs.length; i++) {
      ring.lineTo(xs[i], ys[i]);
    }
    return ring.intersects(
        window.x() - 0.25, window.y() - 0.25, window.width() - 0.5, window.height() - 0.5);
  }

  /** The x at which a row enters and leaves the area, in pairs from left to right. */
  public double[] crossings(double y) {
    double[] found = new double[xs.length];
    int count = 0;
    for (int i = 0; i < xs.length; i++) {
      int next = (i + 1) % xs.length;
      if ((ys[i] <= y && ys[next] > y) || (ys[i] > y && ys[next] <= y)) {
        found[count++] = xs[i] + (xs[next] - xs[i]) * (y - ys[i]) / (ys[next] - ys[i]);
      }
    }
    Arrays.sort(found, 0, count);
    return Arrays.copyOf(found, count & ~1);
  }
}
