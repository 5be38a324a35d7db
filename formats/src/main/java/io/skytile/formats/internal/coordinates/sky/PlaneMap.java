package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/** A map of the plane that is close to the identity. */
interface PlaneMap extends Serializable {
  int MAX_STEPS = 50;

  /** Both relative to the distance from the origin. */
  double PRECISION = 1e-12;

  double PROBE = 1e-6;

  Point apply(Point point);

  /**
   * Solves by Newton's method, since a header's own inverse (AP, BP) is only a fit. NaN where there
   * is no solution, as happens far outside the image.
   */
  default Point undo(Point target) {
    Point guess = target;
    for (int step = 0; step < MAX_STEPS && Double.isFinite(guess.squaredRadius()); step++) {
      Point image = apply(guess);
      Point miss = new Point(image.x() - target.x(), image.y() - target.y());
      double size = 1 + Math.sqrt(guess.squaredRadius());
      if (Math.sqrt(miss.squaredRadius()) < PRECISION * size) {
        return guess;
      }
      Point correction = slopes(guess, image, PROBE * size).solve(miss);
      guess = new Point(guess.x() - correction.x(), guess.y() - correction.y());
    }
    return Point.NOWHERE;
  }

  private Matrix slopes(Point at, Point image, double probe) {
    Point right = apply(new Point(at.x() + probe, at.y()));
    Point up = apply(new Point(at.x(), at.y() + probe));
    return new Matrix(
        (right.x() - image.x()) / probe,
        (up.x() - image.x()) / probe,
        (right.y() - image.y()) / probe,
        (up.y() - image.y()) / probe);
  }
}
