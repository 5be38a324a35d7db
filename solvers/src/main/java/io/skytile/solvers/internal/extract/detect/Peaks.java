package io.skytile.solvers.internal.extract.detect;

/**
 * Counts the local maxima in any part of a component. A branch with only one cannot split, so
 * deblending need not look further into it.
 */
final class Peaks {
  private final DetectedPixels pixels;

  /** For the pixels of the last component marked: its peaks up to and with that pixel. */
  private int[] upTo = new int[0];

  private boolean[] isPeak = new boolean[0];

  Peaks(DetectedPixels pixels) {
    this.pixels = pixels;
  }

  /** Finds the pixels of a component that no neighbour exceeds, and returns their number. */
  int mark(Runs runs, int from, int to) {
    if (upTo.length < pixels.size()) {
      upTo = new int[pixels.filtered.length];
      isPeak = new boolean[upTo.length];
    }
    float[] filtered = pixels.filtered;
    int count = 0;
    int above = from;
    int below = from;
    for (int run = from; run < to; run++) {
      int y = runs.y(run);
      int start = runs.offset(run);
      int end = runs.endOffset(run);
      for (int i = start; i < end; i++) {
        float value = filtered[i];
        boolean peak =
            (i + 1 == end || value >= filtered[i + 1]) && (i == start || value >= filtered[i - 1]);
        if (peak) {
          int x = runs.left(run) + i - start;
          above = firstNear(runs, above, to, x, y - 1);
          below = firstNear(runs, below, to, x, y + 1);
          peak =
              !exceeds(runs, above, to, x, y - 1, value)
                  && !exceeds(runs, below, to, x, y + 1, value);
          count += peak ? 1 : 0;
        }
        isPeak[i] = peak;
        upTo[i] = count;
      }
    }
    return count;
  }

  /** The peaks among some runs of the marked component's pixels. */
  int count(Runs runs, int from, int to) {
    int count = 0;
    for (int run = from; run < to; run++) {
      int start = runs.offset(run);
      count += upTo[runs.endOffset(run) - 1] - upTo[start] + (isPeak[start] ? 1 : 0);
    }
    return count;
  }

  private static int firstNear(Runs runs, int from, int to, int x, int y) {
    int run = from;
    while (run < to && (runs.y(run) < y || (runs.y(run) == y && runs.right(run) < x))) {
      run++;
    }
    return run;
  }

  /** Whether one of the three pixels around column x of row y is brighter. */
  private boolean exceeds(Runs runs, int from, int to, int x, int y, float value) {
    for (int run = from; run < to && runs.y(run) == y && runs.left(run) <= x + 1; run++) {
      int shift = runs.offset(run) - runs.left(run);
      int end = Math.min(x + 2, runs.right(run));
      for (int column = Math.max(x - 1, runs.left(run)); column < end; column++) {
        if (pixels.filtered[column + shift] > value) {
          return true;
        }
      }
    }
    return false;
  }
}
