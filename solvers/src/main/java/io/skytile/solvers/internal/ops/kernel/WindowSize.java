package io.skytile.solvers.internal.ops.kernel;

import io.skytile.tiling.TileSize;
import java.io.Serializable;

/** The size of a window that is centred on a pixel. */
public record WindowSize(int width, int height) implements Serializable {
  /** Keeps a window with its halo within a task's memory. */
  public static final int MAX_SIDE = 4001;

  public WindowSize {
    if (width < 1 || height < 1 || width % 2 == 0 || height % 2 == 0) {
      throw new IllegalArgumentException(
          "A window needs a centre, so its sides must be odd: " + width + "x" + height);
    }
    if (width > MAX_SIDE || height > MAX_SIDE) {
      throw new IllegalArgumentException(
          "A window's sides must be at most " + MAX_SIDE + ": " + width + "x" + height);
    }
  }

  /** Reads {@code 7x3}, or {@code 7} for a square. */
  public static WindowSize parse(String text) {
    TileSize size = TileSize.parse(text);
    return new WindowSize(size.width(), size.height());
  }

  public int haloColumns() {
    return width / 2;
  }

  public int haloRows() {
    return height / 2;
  }

  public int area() {
    return width * height;
  }
}
