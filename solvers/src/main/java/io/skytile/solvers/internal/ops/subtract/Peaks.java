package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.IOException;

/** Looks at the surroundings of a pixel. */
final class Peaks {
  /** Gives an image's whole rows. */
  interface Rows {
    float[] row(int y) throws IOException;
  }

  private Peaks() {}

  /** The part of a square that lies in the image. */
  static Window around(int x, int y, int radius, Window image) {
    return new Window(x, y, 1, 1).grow(radius, radius, image);
  }

  /** Whether it is the highest pixel, or with a sign of -1 the lowest. Of equals the first is. */
  static boolean isExtreme(Rows image, Window bounds, int x, int y, int radius, float sign)
      throws IOException {
    float peak = sign * image.row(y)[x];
    Window near = around(x, y, radius, bounds);
    for (int row = near.y(); row < near.bottom(); row++) {
      float[] values = image.row(row);
      for (int column = near.x(); column < near.right(); column++) {
        float value = sign * values[column];
        if (value > peak || (value == peak && (row < y || (row == y && column < x)))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The largest product of a sign and a pixel that is not missing. */
  static float largest(Rows image, Window window, float sign) throws IOException {
    float largest = Float.NEGATIVE_INFINITY;
    for (int y = window.y(); y < window.bottom(); y++) {
      float[] values = image.row(y);
      for (int x = window.x(); x < window.right(); x++) {
        largest = sign * values[x] > largest ? sign * values[x] : largest;
      }
    }
    return largest;
  }

  static boolean hasMissing(Rows image, Window window) throws IOException {
    for (int y = window.y(); y < window.bottom(); y++) {
      float[] values = image.row(y);
      for (int x = window.x(); x < window.right(); x++) {
        if (Float.isNaN(values[x])) {
          return true;
        }
      }
    }
    return false;
  }
}
