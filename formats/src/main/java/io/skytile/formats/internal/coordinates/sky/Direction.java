package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/** A vector of any length: z points to latitude 90, and x to longitude 0 on the equator. */
record Direction(double x, double y, double z) implements Serializable {
  static final Direction NOWHERE = new Direction(Double.NaN, Double.NaN, Double.NaN);

  /** The unit vector of angles in radians. */
  static Direction of(double longitude, double latitude) {
    double across = StrictMath.cos(latitude);
    return new Direction(
        across * StrictMath.cos(longitude),
        across * StrictMath.sin(longitude),
        StrictMath.sin(latitude));
  }

  static Direction ofDegrees(double longitude, double latitude) {
    return of(Math.toRadians(longitude), Math.toRadians(latitude));
  }

  /** The longitude in [0, 360), and the latitude. */
  double[] degrees() {
    return new double[] {(Math.toDegrees(longitude()) + 360) % 360, Math.toDegrees(latitude())};
  }

  double dot(Direction other) {
    return x * other.x + y * other.y + z * other.z;
  }

  Direction times(double factor) {
    return new Direction(factor * x, factor * y, factor * z);
  }

  Direction minus(Direction other) {
    return new Direction(x - other.x, y - other.y, z - other.z);
  }

  Direction cross(Direction other) {
    return new Direction(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  double length() {
    return Math.sqrt(x * x + y * y + z * z);
  }

  Direction unit() {
    double length = length();
    return new Direction(x / length, y / length, z / length);
  }

  double longitude() {
    return StrictMath.atan2(y, x);
  }

  double latitude() {
    return StrictMath.atan2(z, fromAxis());
  }

  double fromAxis() {
    return Math.sqrt(x * x + y * y);
  }
}
