package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/** A 2 x 2 matrix, row by row. */
record Matrix(double xx, double xy, double yx, double yy) implements Serializable {
  Point times(Point point) {
    return new Point(xx * point.x() + xy * point.y(), yx * point.x() + yy * point.y());
  }

  /** The point that this matrix takes to {@code image}. */
  Point solve(Point image) {
    return new Point(
        (yy * image.x() - xy * image.y()) / determinant(),
        (xx * image.y() - yx * image.x()) / determinant());
  }

  double determinant() {
    return xx * yy - xy * yx;
  }
}
