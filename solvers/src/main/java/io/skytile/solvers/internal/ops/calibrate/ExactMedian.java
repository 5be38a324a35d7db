package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.Arrays;

/** The median of a whole image, found in two passes from histograms of its floats' bits. */
final class ExactMedian {
  private static final int HALF = 16;
  private static final int BINS = 1 << HALF;

  /** Small enough to stay in the processor's cache. */
  private static final int TILE_SAMPLES = 1 << 17;

  /** Fills the start of an array with the values of a window. */
  interface Values {
    void read(Window window, float[] out) throws IOException;
  }

  /** Takes a run of values. */
  interface Visitor {
    void visit(float[] values, int from, int end);
  }

  private ExactMedian() {}

  /** Of the finite values; NaN if there is none. */
  static double of(Window image, Values values) throws IOException {
    long[] coarse = new long[BINS];
    forEachRow(image, values, (run, from, end) -> countHighBits(run, from, end, coarse));
    // Infinities and NaNs fill the outermost bins.
    Arrays.fill(coarse, 0, bin(Float.NEGATIVE_INFINITY) + 1, 0);
    Arrays.fill(coarse, bin(Float.POSITIVE_INFINITY), BINS, 0);
    long count = Arrays.stream(coarse).sum();
    if (count == 0) {
      return Double.NaN;
    }
    long[] ranks = {(count - 1) / 2, count / 2};
    int lower = descend(coarse, ranks, 0);
    int upper = descend(coarse, ranks, 1);
    long[][] fine = {new long[BINS], new long[BINS]};
    forEachRow(
        image,
        values,
        (run, from, end) -> {
          countLowBits(run, from, end, lower, fine[0]);
          if (upper != lower) {
            countLowBits(run, from, end, upper, fine[1]);
          }
        });
    double first = value(lower, descend(fine[0], ranks, 0));
    return (first + value(upper, descend(fine[upper == lower ? 0 : 1], ranks, 1))) / 2;
  }

  /** Goes over an image in tiles whose size only the image decides. */
  static void forEachRow(Window image, Values values, Visitor visitor) throws IOException {
    int width = Math.min(image.width(), TILE_SAMPLES);
    TileSize size = new TileSize(width, TILE_SAMPLES / width);
    float[] samples = new float[(int) Math.min(image.area(), TILE_SAMPLES)];
    for (Tile tile : new TileGrid(image, image, size, 0, 0)) {
      Window core = tile.core();
      values.read(core, samples);
      for (int from = 0; from < core.area(); from += core.width()) {
        visitor.visit(samples, from, from + core.width());
      }
    }
  }

  private static void countHighBits(float[] values, int from, int end, long[] counts) {
    for (int i = from; i < end; i++) {
      counts[bin(values[i])]++;
    }
  }

  private static void countLowBits(float[] values, int from, int end, int bin, long[] counts) {
    for (int i = from; i < end; i++) {
      int key = Selection.flip(Float.floatToRawIntBits(values[i]));
      if ((key >> HALF) + BINS / 2 == bin) {
        counts[key & (BINS - 1)]++;
      }
    }
  }

  private static int bin(float value) {
    return (Selection.flip(Float.floatToRawIntBits(value)) >> HALF) + BINS / 2;
  }

  /** The bin that holds a rank, which becomes the rank within that bin. */
  private static int descend(long[] counts, long[] ranks, int which) {
    int bin = 0;
    while (ranks[which] >= counts[bin]) {
      ranks[which] -= counts[bin++];
    }
    return bin;
  }

  private static float value(int high, int low) {
    return Float.intBitsToFloat(Selection.flip((high - BINS / 2) << HALF | low));
  }
}
