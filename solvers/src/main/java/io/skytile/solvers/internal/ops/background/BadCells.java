package io.skytile.solvers.internal.ops.background;

/** Gives each bad cell of a mesh the mean of the nearest good ones. */
final class BadCells {
  private static final int NONE = -1;

  private BadCells() {}

  /** Fills the NaN cells in place; with sky 0 and rms 1 if no cell is good. */
  static void fill(float[] sky, float[] rms, int columns) {
    int rows = sky.length / columns;
    // The nearest good rows in each column bound the search, which would else be quadratic.
    int[] above = new int[sky.length];
    int[] below = new int[sky.length];
    for (int i = 0; i < sky.length; i++) {
      above[i] = isGood(sky, rms, i) ? i / columns : i < columns ? NONE : above[i - columns];
    }
    for (int i = sky.length - 1; i >= 0; i--) {
      boolean lastRow = i / columns == rows - 1;
      below[i] = isGood(sky, rms, i) ? i / columns : lastRow ? NONE : below[i + columns];
    }
    for (int i = 0; i < sky.length; i++) {
      if (above[i] != i / columns) {
        fillOne(sky, rms, columns, i, above, below);
      }
    }
  }

  private static boolean isGood(float[] sky, float[] rms, int index) {
    return Float.isFinite(sky[index]) && Float.isFinite(rms[index]);
  }

  private static void fillOne(
      float[] sky, float[] rms, int columns, int index, int[] above, int[] below) {
    int row = index / columns;
    int column = index % columns;
    Nearest nearest = new Nearest();
    for (int step = 0; step < 2 * columns; step++) {
      long dx = step % 2 == 0 ? step / 2 : -(step + 1) / 2;
      if (dx * dx > nearest.distance) {
        break;
      }
      int other = column + (int) dx;
      if (other < 0 || other >= columns) {
        continue;
      }
      int up = above[row * columns + other];
      int down = below[row * columns + other];
      if (up != NONE) {
        nearest.offer(dx, row - up, sky[up * columns + other], rms[up * columns + other]);
      }
      if (down != NONE && down != up) {
        nearest.offer(dx, down - row, sky[down * columns + other], rms[down * columns + other]);
      }
    }
    sky[index] = nearest.ties == 0 ? 0 : (float) (nearest.sky / nearest.ties);
    rms[index] = nearest.ties == 0 ? 1 : (float) (nearest.rms / nearest.ties);
  }

  private static final class Nearest {
    long distance = Long.MAX_VALUE;
    int ties;
    double sky;
    double rms;

    void offer(long dx, long dy, float cellSky, float cellRms) {
      long squared = dx * dx + dy * dy;
      if (squared < distance) {
        distance = squared;
        ties = 0;
        sky = 0;
        rms = 0;
      }
      if (squared == distance) {
        ties++;
        sky += cellSky;
        rms += cellRms;
      }
    }
  }
}
