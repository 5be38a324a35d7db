package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/** A rotation of space, by the rows of its matrix. Each factory turns the axes, by degrees. */
record Turn(Direction first, Direction second, Direction third) implements Serializable {
  static Turn aboutX(double degrees) {
    Direction at = Direction.of(Math.toRadians(degrees), 0);
    return of(1, 0, 0, 0, at.x(), at.y(), 0, -at.y(), at.x());
  }

  static Turn aboutY(double degrees) {
    Direction at = Direction.of(Math.toRadians(degrees), 0);
    return of(at.x(), 0, -at.y(), 0, 1, 0, at.y(), 0, at.x());
  }

  static Turn aboutZ(double degrees) {
    Direction at = Direction.of(Math.toRadians(degrees), 0);
    return of(at.x(), at.y(), 0, -at.y(), at.x(), 0, 0, 0, 1);
  }

  /** Takes nine elements, row by row. */
  static Turn of(double... m) {
    return new Turn(
        new Direction(m[0], m[1], m[2]),
        new Direction(m[3], m[4], m[5]),
        new Direction(m[6], m[7], m[8]));
  }

  Direction apply(Direction direction) {
    return new Direction(first.dot(direction), second.dot(direction), third.dot(direction));
  }

  Turn inverse() {
    return of(
        first.x(),
        second.x(),
        third.x(),
        first.y(),
        second.y(),
        third.y(),
        first.z(),
        second.z(),
        third.z());
  }

  Turn then(Turn next) {
    Turn back = inverse();
    return new Turn(back.apply(next.first), back.apply(next.second), back.apply(next.third));
  }
}
