package io.skytile.solvers.internal.ops.warp;

import io.skytile.tiling.Window;

/**
 * Where a run of output pixels falls in a box of the input. Positions are counted in fixed point
 * from the patch's first column, so they do not depend on where a tile cuts the run.
 */
final class RowPositions {
  /** The offset of a pixel whose taps are not all inside the box. */
  static final int OUTSIDE = -1;

  private static final int POINT = 40;
  private static final double ONE = 1L << POINT;
  private static final int FLOAT_BITS = 24;
  private static final int FLOAT_MASK = (1 << FLOAT_BITS) - 1;
  private static final float FLOAT_STEP = 1f / (1 << FLOAT_BITS);

  /** The index in the box of each pixel's first tap. */
  final int[] offsets = new int[Patch.SIDE];

  /** The first tap's column and row in the box, also where those lie outside it. */
  final int[] columns = new int[Patch.SIDE];

  final int[] rows = new int[Patch.SIDE];
  final float[] columnFractions = new float[Patch.SIDE];
  final float[] rowFractions = new float[Patch.SIDE];
  int count;

  private final int columnTaps;
  private final int rowTaps;
  private final double shift;

  /** Takes what is added to each position before it is cut into a whole part and a fraction. */
  RowPositions(int columnTaps, int rowTaps, double shift) {
    this.columnTaps = columnTaps;
    this.rowTaps = rowTaps;
    this.shift = shift;
  }

  /** Takes the positions of so many pixels from (x, y), each moved by (dx, dy) output pixels. */
  void set(Patch patch, int x, int y, int pixels, double dx, double dy, Window box) {
    count = pixels;
    int skipped = x - patch.square().x();
    double s = patch.s(patch.square().x() + dx);
    double t = patch.t(y + dy);
    double step = 2.0 / patch.square().width();
    int left = box.x() + (columnTaps - 1) / 2;
    int top = box.y() + (rowTaps - 1) / 2;
    trace(patch.columns(), s, t, step, skipped, left, columns, columnFractions);
    trace(patch.rows(), s, t, step, skipped, top, rows, rowFractions);
    locate(box);
  }

  private void trace(
      double[] terms,
      double s,
      double t,
      double step,
      int skipped,
      int origin,
      int[] wholes,
      float[] fractions) {
    double slope = Patch.along(terms, 1, t);
    double bend = Patch.along(terms, 2, t);
    double start = Patch.along(terms, 0, t) + s * (slope + s * bend) + shift;
    double whole = Math.floor(start);
    long linear = (long) ((slope + 2 * bend * s) * step * ONE);
    long square = (long) (bend * step * step * ONE);
    long position = (long) ((start - whole) * ONE) + (linear + square * skipped) * skipped;
    long rise = linear + square * (2 * skipped + 1);
    int base = (int) whole - origin;
    for (int i = 0; i < count; i++) {
      wholes[i] = base + (int) (position >> POINT);
      fractions[i] = ((int) (position >> POINT - FLOAT_BITS) & FLOAT_MASK) * FLOAT_STEP;
      position += rise;
      rise += 2 * square;
    }
  }

  private void locate(Window box) {
    int width = box.width();
    int lastColumn = width - columnTaps;
    int lastRow = box.height() - rowTaps;
    for (int i = 0; i < count; i++) {
      int column = columns[i];
      int row = rows[i];
      int outside = (column | (lastColumn - column) | row | (lastRow - row)) >> 31;
      offsets[i] = (row * width + column) | outside;
    }
  }

  /** Lets positions just before the box's first column or row take that one. */
  void cutTowardsZero(Window box) {
    for (int i = 0; i < count; i++) {
      columns[i] = columns[i] == -1 ? 0 : columns[i];
      rows[i] = rows[i] == -1 ? 0 : rows[i];
    }
    locate(box);
  }
}
