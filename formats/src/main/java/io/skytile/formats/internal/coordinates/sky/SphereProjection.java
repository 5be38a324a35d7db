package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/**
 * Between the plane of projection, in radians, and the native sphere (Calabretta and Greisen 2002,
 * section 5). A point that one side lacks gives NaN.
 */
interface SphereProjection extends Serializable {
  Direction toSphere(Point point);

  /** Takes a unit vector. */
  Point toPlane(Direction direction);

  /** The native latitude of the reference point, in degrees. */
  default double referenceLatitude() {
    return 90;
  }

  private static Direction fromZenith(Point point, double scale, double height) {
    return new Direction(-scale * point.y(), scale * point.x(), height);
  }

  private static Point aroundZenith(Direction direction, double scale) {
    return new Point(scale * direction.y(), -scale * direction.x());
  }

  /** TAN. */
  record Gnomonic() implements SphereProjection {
    @Override
    public Direction toSphere(Point point) {
      return fromZenith(point, 1, 1);
    }

    @Override
    public Point toPlane(Direction direction) {
      return direction.z() > 0 ? aroundZenith(direction, 1 / direction.z()) : Point.NOWHERE;
    }
  }

  /** SIN, which the two parameters slant. */
  record Orthographic(double xi, double eta) implements SphereProjection {
    @Override
    public Direction toSphere(Point point) {
      // The depth below the plane is the smaller root of a quadratic.
      double half = 1 + xi * point.x() + eta * point.y();
      double squared = point.squaredRadius();
      double depth =
          squared / (half + Math.sqrt(half * half - (1 + xi * xi + eta * eta) * squared));
      return fromZenith(new Point(point.x() - xi * depth, point.y() - eta * depth), 1, 1 - depth);
    }

    @Override
    public Point toPlane(Direction direction) {
      Point straight = aroundZenith(direction, 1);
      double depth = 1 - direction.z();
      return direction.z() + xi * straight.x() + eta * straight.y() >= 0
          ? new Point(straight.x() + xi * depth, straight.y() + eta * depth)
          : Point.NOWHERE;
    }
  }

  /** ZEA. */
  record EqualArea() implements SphereProjection {
    @Override
    public Direction toSphere(Point point) {
      double squared = point.squaredRadius();
      return fromZenith(point, Math.sqrt(1 - squared / 4), 1 - squared / 2);
    }

    @Override
    public Point toPlane(Direction direction) {
      return aroundZenith(direction, Math.sqrt(2 / (1 + direction.z())));
    }
  }

  /** ARC. */
  record Equidistant() implements SphereProjection {
    @Override
    public Direction toSphere(Point point) {
      double angle = Math.sqrt(point.squaredRadius());
      return angle <= Math.PI
          ? fromZenith(point, angle == 0 ? 1 : StrictMath.sin(angle) / angle, StrictMath.cos(angle))
          : Direction.NOWHERE;
    }

    @Override
    public Point toPlane(Direction direction) {
      double sin = direction.fromAxis();
      double angle = StrictMath.atan2(sin, direction.z());
      return sin == 0 ? new Point(0, -angle) : aroundZenith(direction, angle / sin);
    }
  }

  /** STG. */
  record Stereographic() implements SphereProjection {
    @Override
    public Direction toSphere(Point point) {
      return fromZenith(point, 1, 1 - point.squaredRadius() / 4);
    }

    @Override
    public Point toPlane(Direction direction) {
      return aroundZenith(direction, 2 / (1 + direction.z()));
    }
  }
}
