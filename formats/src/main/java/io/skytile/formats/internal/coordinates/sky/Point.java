package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/** A place in a plane. */
record Point(double x, double y) implements Serializable {
  static final Point NOWHERE = new Point(Double.NaN, Double.NaN);

  double squaredRadius() {
    return x * x + y * y;
  }
}
