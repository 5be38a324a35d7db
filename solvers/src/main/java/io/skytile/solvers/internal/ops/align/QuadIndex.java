package io.skytile.solvers.internal.ops.align;

import org.jspecify.annotations.Nullable;

/** The quads of a frame's brightest stars and their mirror images, found by their shape. */
final class QuadIndex {
  /** How far two codes of the same stars may lie apart, from noise and distortion. */
  static final double TOLERANCE = 0.015;

  private static final int CELLS_PER_UNIT = 12;

  /** A code's x lies within 1/2 of 0, and its y within 0.87. */
  private static final int[] CELLS = {14, 24, 14, 24};

  /** A quad, and the next one in its cell. */
  record Entry(Quad quad, boolean mirrored, @Nullable Entry next) {}

  private final @Nullable Entry[] cells = new Entry[CELLS[0] * CELLS[1] * CELLS[2] * CELLS[3]];
  private int size;

  QuadIndex(StarTree frame, int stars, int neighbours) {
    StarTree.Nearest near = frame.nearest(neighbours);
    // The brightest come last, and so first in their cells.
    for (int star = Math.min(stars, frame.size()) - 1; star >= 0; star--) {
      for (Quad quad : Quad.around(frame, near, star, true)) {
        add(quad, false, 0, 0);
        add(quad.mirrored(), true, 0, 0);
        size += 2;
      }
    }
  }

  /** A quad goes into every cell within the tolerance, so that a search needs only one. */
  private void add(Quad quad, boolean mirrored, int axis, int cell) {
    if (axis == CELLS.length) {
      cells[cell] = new Entry(quad, mirrored, cells[cell]);
      return;
    }
    int last = step(quad.code()[axis] + TOLERANCE, axis);
    for (int step = step(quad.code()[axis] - TOLERANCE, axis); step <= last; step++) {
      add(quad, mirrored, axis + 1, cell * CELLS[axis] + step);
    }
  }

  private static int step(double coordinate, int axis) {
    return (int) (coordinate * CELLS_PER_UNIT + CELLS[axis] / 2.0);
  }

  int size() {
    return size;
  }

  /** The first of a list that holds all quads within the tolerance, and some others. */
  @Nullable Entry near(Quad quad) {
    int cell = 0;
    for (int axis = 0; axis < CELLS.length; axis++) {
      cell = cell * CELLS[axis] + step(quad.code()[axis], axis);
    }
    return cells[cell];
  }
}
