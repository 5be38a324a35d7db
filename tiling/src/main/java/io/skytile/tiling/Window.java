package io.skytile.tiling;

import java.io.Serializable;

/** A half-open pixel rectangle. Coordinates are 0-based: x along a row, y in file order. */
public record Window(int x, int y, int width, int height) implements Serializable {
  public Window {
    if (width <= 0 || height <= 0) {
      throw new IllegalArgumentException("Window must not be empty: " + width + "x" + height);
    }
  }

  /** The window from (left, top) up to, but without, (right, bottom). */
  public static Window between(int left, int top, int right, int bottom) {
    return new Window(left, top, right - left, bottom - top);
  }

  /** The first column past the window. */
  public int right() {
    return x + width;
  }

  /** The first row past the window. */
  public int bottom() {
    return y + height;
  }

  public long area() {
    return (long) width * height;
  }

  public boolean contains(int column, int row) {
    return column >= x && column < right() && row >= y && row < bottom();
  }

  public boolean contains(Window other) {
    return other.x >= x && other.right() <= right() && other.y >= y && other.bottom() <= bottom();
  }

  public boolean overlaps(Window other) {
    return other.x < right() && x < other.right() && other.y < bottom() && y < other.bottom();
  }

  /** The pixels that both windows hold; they must overlap. */
  public Window intersection(Window other) {
    return between(
        Math.max(x, other.x),
        Math.max(y, other.y),
        Math.min(right(), other.right()),
        Math.min(bottom(), other.bottom()));
  }

  /** This window grown by {@code columns} and {@code rows} on each side, within {@code limit}. */
  public Window grow(int columns, int rows, Window limit) {
    return between(
        (int) Math.max(limit.x, (long) x - columns),
        (int) Math.max(limit.y, (long) y - rows),
        (int) Math.min(limit.right(), (long) right() + columns),
        (int) Math.min(limit.bottom(), (long) bottom() + rows));
  }
}
