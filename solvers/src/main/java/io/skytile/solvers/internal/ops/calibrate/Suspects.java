package io.skytile.solvers.internal.ops.calibrate;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Finds the few pixels of a tile that could be hits, and never misses one.
 *
 * <p>A hit's Laplacian exceeds twice the limit times its noise. That noise follows a median of the
 * pixels around it, which is at least their minimum. So one minimum for each block of pixels gives
 * a bar that nearly all of them fail at a glance.
 */
final class Suspects {
  private static final int BLOCK_WIDTH = 16;
  private static final int BLOCK_HEIGHT = 8;

  /** A pixel's test reads 6 pixels far, and a hit takes in neighbours 2 further. */
  private static final int REACH = 8;

  /** Covers the different rounding of the glance and the exact test. */
  private static final float SAFETY = 0.98f;

  private final float[] electrons;
  private final int width;
  private final int height;
  private final int columns;
  private final int rows;
  private final float[] minima;
  private final boolean[] settled;

  Suspects(float[] electrons, int width, int height) {
    this.electrons = electrons;
    this.width = width;
    this.height = height;
    columns = (width + BLOCK_WIDTH - 1) / BLOCK_WIDTH;
    rows = (height + BLOCK_HEIGHT - 1) / BLOCK_HEIGHT;
    minima = new float[columns * rows];
    settled = new boolean[minima.length];
    float[] row = new float[width];
    float[] lowest = new float[width];
    for (int y = 0; y < height; y++) {
      // Arrays that share their index let the compiler use vectors.
      System.arraycopy(electrons, y * width, y % BLOCK_HEIGHT == 0 ? lowest : row, 0, width);
      if (y % BLOCK_HEIGHT > 0) {
        lower(lowest, row);
      }
      if (y % BLOCK_HEIGHT == BLOCK_HEIGHT - 1 || y == height - 1) {
        noteMinima(lowest, y / BLOCK_HEIGHT * columns);
      }
    }
  }

  private static void lower(float[] lowest, float[] row) {
    for (int x = 0; x < lowest.length; x++) {
      lowest[x] = Math.min(lowest[x], row[x]);
    }
  }

  private void noteMinima(float[] lowest, int firstBlock) {
    Arrays.fill(minima, firstBlock, firstBlock + columns, Float.POSITIVE_INFINITY);
    for (int x = 0; x < width; x++) {
      int block = firstBlock + x / BLOCK_WIDTH;
      minima[block] = Math.min(minima[block], lowest[x]);
    }
  }

  /** Has the pixels around one that was given a new value looked at again. */
  void changed(int x, int y) {
    int block = y / BLOCK_HEIGHT * columns + x / BLOCK_WIDTH;
    minima[block] = Math.min(minima[block], electrons[y * width + x]);
    int left = Math.max(0, x - REACH) / BLOCK_WIDTH;
    int right = Math.min(width - 1, x + REACH) / BLOCK_WIDTH;
    int last = Math.min(height - 1, y + REACH) / BLOCK_HEIGHT;
    for (int row = Math.max(0, y - REACH) / BLOCK_HEIGHT; row <= last; row++) {
      Arrays.fill(settled, row * columns + left, row * columns + right + 1, false);
    }
  }

  /** The index of each suspect: at first anywhere, and later only near what has changed since. */
  int[] find(Sharpness sharpness, float limit) {
    IntStream.Builder found = IntStream.builder();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        if (!settled[row * columns + column]) {
          float bar = SAFETY * 2 * limit * sharpness.noiseAt(minimumAround(column, row));
          search(column * BLOCK_WIDTH, row * BLOCK_HEIGHT, bar, sharpness, found);
        }
      }
    }
    Arrays.fill(settled, true);
    return found.build().toArray();
  }

  private float minimumAround(int column, int row) {
    float minimum = Float.POSITIVE_INFINITY;
    for (int y = Math.max(0, row - 1); y <= Math.min(rows - 1, row + 1); y++) {
      for (int x = Math.max(0, column - 1); x <= Math.min(columns - 1, column + 1); x++) {
        minimum = Math.min(minimum, minima[y * columns + x]);
      }
    }
    return minimum;
  }

  private void search(int left, int top, float bar, Sharpness sharpness, IntConsumer found) {
    float[] image = electrons;
    int first = Math.max(Sharpness.EDGE, left);
    int end = Math.min(width - Sharpness.EDGE, left + BLOCK_WIDTH);
    int bottom = Math.min(height - Sharpness.EDGE, top + BLOCK_HEIGHT);
    for (int y = Math.max(Sharpness.EDGE, top); y < bottom; y++) {
      for (int x = first; x < end; x++) {
        int at = y * width + x;
        float before = image[at - 1];
        float after = image[at + 1];
        float above = image[at - width];
        float below = image[at + width];
        // Twice the largest of the four terms whose mean is the Laplacian.
        float largest =
            (4 * image[at] - (before + after) - (above + below))
                + (Math.abs(before - after) + Math.abs(above - below));
        if (largest > 2 * bar && sharpness.laplacian(x, y) > bar) {
          found.accept(at);
        }
      }
    }
  }
}
