package io.skytile.formats.internal.coordinates.sky;

import java.util.SortedMap;

/** ZPN: the radius in the plane is a polynomial of the angle from the zenith. */
final class ZenithalPolynomial implements SphereProjection {
  private static final long serialVersionUID = 1;
  private static final int MAX_POWER = 29;
  private static final double SEARCH_STEP = Math.toRadians(0.25);

  private final double[] coefficients;

  /** Past this angle the radius falls again, and would put far stars into the image. */
  private final double widest;

  ZenithalPolynomial(SortedMap<Integer, Double> parameters) throws UnusableWcsException {
    if (parameters.isEmpty() || parameters.lastKey() > MAX_POWER) {
      throw new UnusableWcsException(
          "the projection ZPN lacks its polynomial, or has too long a one");
    }
    double[] values = new double[parameters.lastKey() + 1];
    parameters.forEach((power, value) -> values[power] = value);
    if (!(Polynomial.slope(values, 0) > 0)) {
      throw new UnusableWcsException("the polynomial of the projection ZPN does not rise");
    }
    double angle = 0;
    while (angle < Math.PI && Polynomial.slope(values, angle) > 0) {
      angle += SEARCH_STEP;
    }
    coefficients = values;
    widest =
        Math.min(
            Math.PI,
            Polynomial.reach(at -> -Polynomial.slope(values, at), 0, angle - SEARCH_STEP, angle));
  }

  @Override
  public Direction toSphere(Point point) {
    double radius = Math.sqrt(point.squaredRadius());
    if (!(radius >= coefficients[0] && radius <= radius(widest))) {
      return Direction.NOWHERE;
    }
    double angle = Polynomial.reach(this::radius, radius, 0, widest);
    return Direction.of(StrictMath.atan2(point.x(), -point.y()), Math.PI / 2 - angle);
  }

  @Override
  public Point toPlane(Direction direction) {
    double sin = direction.fromAxis();
    double angle = StrictMath.atan2(sin, direction.z());
    if (angle > widest) {
      return Point.NOWHERE;
    }
    double radius = radius(angle);
    return sin == 0
        ? new Point(0, -radius)
        : new Point(radius * direction.y() / sin, -radius * direction.x() / sin);
  }

  private double radius(double angle) {
    return Polynomial.value(coefficients, angle);
  }
}
