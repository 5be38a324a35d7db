package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;
import java.util.List;

/** A polynomial map of the plane that is close to the identity. */
record Distortion(List<Term> xTerms, List<Term> yTerms) implements PlaneMap {
  /** A coefficient times powers of x, y and the radius. */
  record Term(double coefficient, int xPower, int yPower, int radiusPower) implements Serializable {
    Term swapped() {
      return new Term(coefficient, yPower, xPower, radiusPower);
    }
  }

  @Override
  public Point apply(Point point) {
    return new Point(sum(xTerms, point), sum(yTerms, point));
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
