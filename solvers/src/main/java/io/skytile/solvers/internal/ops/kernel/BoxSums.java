package io.skytile.solvers.internal.ops.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Window sums of rows that arrive from top to bottom. No sum is carried from one pixel to the next,
 * so none depends on where a tile starts.
 */
public final class BoxSums {
  private final int columns;
  private final int[] across;
  private final int[] down;
  private final double[] ones;
  private final double[] row;
  private final double[] ring;
  private final double[] sums;
  private int oldest;

  /** Prepares for {@code columns} windows side by side. */
  public BoxSums(WindowSize size, int columns) {
    this.columns = columns;
    across = IntStream.range(0, size.width()).toArray();
    down = new int[size.height()];
    ones = new double[Math.max(size.width(), size.height())];
    Arrays.fill(ones, 1);
    row = new double[columns + size.width() - 1];
    ring = new double[Math.multiplyExact(columns, size.height())];
    sums = new double[columns];
  }

  /** The buffer for the next row, halo included. */
  public double[] row() {
    return row;
  }

  /** Takes in {@link #row}, and forgets the oldest row. */
  public void push() {
    Taps.sum(row, 0, across, ones, ring, oldest * columns, columns);
    oldest = (oldest + 1) % down.length;
  }

  /** The sums of the windows that end at the last row pushed; valid until the next call. */
  public double[] sums() {
    for (int i = 0; i < down.length; i++) {
      down[i] = (oldest + i) % down.length * columns;
    }
    Taps.sum(ring, 0, down, ones, sums, 0, columns);
    return sums;
  }
}
