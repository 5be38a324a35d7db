package io.skytile.solvers.internal.ops.calibrate;

import java.util.Arrays;

/**
 * An image of a tile whose pixels are computed only where they are asked for. It remembers those of
 * a few rows, so asking in raster order computes each once.
 */
final class LazyPlane implements TilePlane {
  /** More than the 13 rows that one pixel's test reads. */
  private static final int ROWS = 16;

  private final TilePlane formula;
  private final int width;
  private final int[] rows;
  private final float[] values;

  LazyPlane(int width, TilePlane formula) {
    this.formula = formula;
    this.width = width;
    this.rows = new int[ROWS * width];
    this.values = new float[rows.length];
  }

  @Override
  public float at(int x, int y) {
    int slot = (y & (ROWS - 1)) * width + x;
    if (rows[slot] != y + 1) {
      values[slot] = formula.at(x, y);
      rows[slot] = y + 1;
    }
    return values[slot];
  }

  /** Call it when the pixels that the formula reads have changed. */
  void forget() {
    Arrays.fill(rows, 0);
  }
}
