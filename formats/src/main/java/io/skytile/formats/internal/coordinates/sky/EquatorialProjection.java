package io.skytile.formats.internal.coordinates.sky;

/**
 * The projections whose reference point lies on the native equator, as maps of the whole sky do.
 */
interface EquatorialProjection extends SphereProjection {
  @Override
  default double referenceLatitude() {
    return 0;
  }

  /** The longitude within half a turn of an image's middle, as a map may run from 0 to 360. */
  private static double near(double middle, Direction direction) {
    return middle + Math.IEEEremainder(direction.longitude() - middle, 2 * Math.PI);
  }

  private static Direction onSphere(double longitude, double latitude) {
    return Math.abs(longitude) <= Math.PI && Math.abs(latitude) <= Math.PI / 2
        ? Direction.of(longitude, latitude)
        : Direction.NOWHERE;
  }

  /** CAR. */
  record PlateCarree(double middle) implements EquatorialProjection {
    @Override
    public Direction toSphere(Point point) {
      return Math.abs(point.y()) <= Math.PI / 2
          ? Direction.of(point.x(), point.y())
          : Direction.NOWHERE;
    }

    @Override
    public Point toPlane(Direction direction) {
      return new Point(near(middle, direction), direction.latitude());
    }
  }

  /** CEA. */
  record EqualAreaCylinder(double middle, double lambda) implements EquatorialProjection {
    @Override
    public Direction toSphere(Point point) {
      return Direction.of(point.x(), StrictMath.asin(lambda * point.y()));
    }

    @Override
    public Point toPlane(Direction direction) {
      return new Point(near(middle, direction), direction.z() / lambda);
    }
  }

  /** MER. */
  record Mercator(double middle) implements EquatorialProjection {
    @Override
    public Direction toSphere(Point point) {
      return Direction.of(point.x(), StrictMath.atan(StrictMath.sinh(point.y())));
    }

    @Override
    public Point toPlane(Direction direction) {
      double height = StrictMath.log((1 + direction.z()) / direction.fromAxis());
      return new Point(near(middle, direction), height);
    }
  }

  /** SFL; and GLS, whose reference pixel lies {@code north} of the equator. */
  record Sinusoidal(double north) implements EquatorialProjection {
    @Override
    public Direction toSphere(Point point) {
      double latitude = point.y() + north;
      return onSphere(point.x() / StrictMath.cos(latitude), latitude);
    }

    @Override
    public Point toPlane(Direction direction) {
      return new Point(direction.longitude() * direction.fromAxis(), direction.latitude() - north);
    }
  }

  /** AIT. */
  record HammerAitoff() implements EquatorialProjection {
    @Override
    public Direction toSphere(Point point) {
      double squared = 1 - point.x() * point.x() / 16 - point.y() * point.y() / 4;
      double z = Math.sqrt(squared);
      return onSphere(
          2 * StrictMath.atan2(z * point.x() / 2, 2 * squared - 1),
          squared >= 0.5 ? StrictMath.asin(point.y() * z) : Double.NaN);
    }

    @Override
    public Point toPlane(Direction direction) {
      Direction halved = Direction.of(direction.longitude() / 2, direction.latitude());
      double gamma = Math.sqrt(2 / (1 + halved.x()));
      return new Point(2 * gamma * halved.y(), gamma * halved.z());
    }
  }

  /** MOL. */
  record Mollweide() implements EquatorialProjection {
    @Override
    public Direction toSphere(Point point) {
      double gamma = StrictMath.asin(point.y() / Math.sqrt(2));
      return onSphere(
          Math.PI * point.x() / (Math.sqrt(8) * StrictMath.cos(gamma)),
          StrictMath.asin(sineOfLatitude(gamma)));
    }

    @Override
    public Point toPlane(Direction direction) {
      double gamma =
          Polynomial.reach(Mollweide::sineOfLatitude, direction.z(), -Math.PI / 2, Math.PI / 2);
      return new Point(
          Math.sqrt(8) / Math.PI * direction.longitude() * StrictMath.cos(gamma),
          Math.sqrt(2) * StrictMath.sin(gamma));
    }

    private static double sineOfLatitude(double gamma) {
      return (2 * gamma + StrictMath.sin(2 * gamma)) / Math.PI;
    }
  }
}
