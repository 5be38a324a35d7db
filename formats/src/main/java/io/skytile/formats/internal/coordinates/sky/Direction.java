package io.skytile.formats.internal.coordinates.sky;

/** A vector of any length: z points to latitude 90, and x to longitude 0 on the equator. */
record Direction(double x, double y, double z) {
  static final Direction NOWHERE = new Direction(Double.NaN, Double.NaN, Double.NaN);

  /** The unit vector of angles in radians. */
  static Direction of(double longitude, double latitude) {
    double across = StrictMath.cos(latitude);
    return new Direction(
        across * StrictMath.cos(longitude),
        across * StrictMath.sin(longitude),
        StrictMath.sin(latitude));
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
