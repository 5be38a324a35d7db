package io.skytile.solvers.internal.scdl.samples;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;

/** Makes low samples from high data. */
final class Degradation {
  private static final double[] WEIGHTS = {0.25, 0.5, 0.25};

  private Degradation() {}

  static int lowBands(int highBands, int step) {
    return (highBands - 1) / step + 1;
  }

  static void keepBands(float[] high, int step, float[] low) {
    for (int band = 0; band < low.length; band++) {
      low[band] = high[band * step];
    }
  }

  /**
   * Smooths by [1/4 1/2 1/4] both ways, and keeps every other row and column from (x, y) on. The
   * raster has a margin of one pixel around them, or else is mirrored at that edge.
   */
  static void shrinkPatch(Raster high, int x, int y, int side, float[] low) {
    Window bounds = high.window();
    for (int i = 0; i < low.length; i++) {
      double sum = 0;
      for (int dy = -1; dy <= 1; dy++) {
        int row = mirrored(y + 2 * (i / side) + dy, bounds.y(), bounds.bottom());
        for (int dx = -1; dx <= 1; dx++) {
          int column = mirrored(x + 2 * (i % side) + dx, bounds.x(), bounds.right());
          sum += WEIGHTS[dy + 1] * WEIGHTS[dx + 1] * high.get(column, row);
        }
      }
      low[i] = (float) sum;
    }
  }

  private static int mirrored(int position, int first, int end) {
    return position < first ? first + 1 : position == end ? end - 2 : position;
  }
}
