package io.skytile.solvers.internal.ops.warp;

import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.Optional;

/** A range of x and of y. */
public record Extent(double minX, double minY, double maxX, double maxY) implements Serializable {
  static final Extent EMPTY =
      new Extent(Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE);

  boolean isEmpty() {
    return minX > maxX;
  }

  /** This with a point more, unless that is NaN. */
  Extent with(double x, double y) {
    return Double.isFinite(x + y) ? with(new Extent(x, y, x, y)) : this;
  }

  Extent with(Extent other) {
    return new Extent(
        Math.min(minX, other.minX),
        Math.min(minY, other.minY),
        Math.max(maxX, other.maxX),
        Math.max(maxY, other.maxY));
  }

  double width() {
    return maxX - minX;
  }

  double height() {
    return maxY - minY;
  }

  double middleX() {
    return (minX + maxX) / 2;
  }

  double middleY() {
    return (minY + maxY) / 2;
  }

  /** The pixels of an image that lie within a margin of this range, if any do. */
  Optional<Window> pixels(double marginX, double marginY, Window image) {
    double left = Math.max(image.x(), Math.floor(minX - marginX));
    double top = Math.max(image.y(), Math.floor(minY - marginY));
    double right = Math.min(image.right(), Math.ceil(maxX + marginX) + 1);
    double bottom = Math.min(image.bottom(), Math.ceil(maxY + marginY) + 1);
    return left < right && top < bottom
        ? Optional.of(Window.between((int) left, (int) top, (int) right, (int) bottom))
        : Optional.empty();
  }
}
