package io.skytile.solvers.internal.match;

import io.skytile.tiling.Window;
import java.io.Serializable;

/** The values of a window, band after band and row after row. NaN is missing. */
public record Patch(Window window, int bands, double[] samples) implements Serializable {
  int width() {
    return window.width();
  }

  int height() {
    return window.height();
  }

  /** The index of a sample, with x and y counted from the patch's corner. */
  int index(int x, int y, int band) {
    return (band * height() + y) * width() + x;
  }
}
