package io.skytile.solvers.internal.ops.subtract;

import java.util.Arrays;

/** Rows of pixels within a margin of zeros, with the spare room that a {@link Stencil} needs. */
final class Sheet {
  /** Three of the widest vectors. */
  static final int SPARE_COLUMNS = 48;

  final float[] values;
  final int stride;
  final int width;
  final int margin;

  Sheet(int width, int height, int margin) {
    this.width = width;
    this.margin = margin;
    this.stride = width + 2 * margin + SPARE_COLUMNS;
    this.values = new float[Math.multiplyExact(stride, height + 2 * margin + Stencil.ROWS - 1)];
  }

  /** The margin has negative coordinates. */
  int index(int x, int y) {
    return (y + margin) * stride + margin + x;
  }

  void put(int y, float[] row) {
    System.arraycopy(row, 0, values, index(0, y), width);
  }

  void clear(int y) {
    Arrays.fill(values, index(0, y), index(width, y), 0);
  }

  /** Copies a row into {@code row}, and returns that. */
  float[] get(int y, float[] row) {
    System.arraycopy(values, index(0, y), row, 0, width);
    return row;
  }
}
