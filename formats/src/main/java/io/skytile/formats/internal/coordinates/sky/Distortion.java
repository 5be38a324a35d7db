package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;
import java.util.List;

/** A polynomial map of the plane that is close to the identity. */
record Distortion(List<Term> xTerms, List<Term> yTerms) implements Serializable {
  private static final int MAX_STEPS = 50;

  /** Both relative to the distance from the origin. */
  private static final double PRECISION = 1e-12;

  private static final double PROBE = 1e-6;

  /** A coefficient times powers of x, y and the radius. */
  record Term(double coefficient, int xPower, int yPower, int radiusPower) implements Serializable {
    Term swapped() {
      return new Term(coefficient, yPower, xPower, radiusPower);
    }
  }

  Point apply(Point point) {
    return new Point(sum(xTerms, point), sum(yTerms, point));
  }

  /**
   * Solves by Newton's method, since a header's own inverse (AP, BP) is only a fit. NaN where there
   * is no solution, as happens far outside the image.
   */
  Point undo(Point target) {
    Point guess = target;
    for (int step = 0; step < MAX_STEPS; step++) {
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

  private static double sum(List<Term> terms, Point point) {
    double sum = 0;
    for (int i = 0; i < terms.size(); i++) {
      Term term = terms.get(i);
      double value =
          term.coefficient() * power(point.x(), term.xPower()) * power(point.y(), term.yPower());
      sum +=
          term.radiusPower() == 0
              ? value
              : value * power(Math.sqrt(point.squaredRadius()), term.radiusPower());
    }
    return sum;
  }

  private static double power(double base, int exponent) {
    double product = 1;
    for (int i = 0; i < exponent; i++) {
      product *= base;
    }
    return product;
  }
}
