package io.skytile.solvers.internal.filter;

import io.skytile.solvers.internal.kernel.Mirror;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.stream.IntStream;

/** A separable, symmetric filter that renormalises its weights around missing samples. */
final class Separable {
  /** Keeps the rows of a window in the cache, however wide the tile. */
  private static final int COLUMNS = 2048;

  private final float[] across;
  private final float[] down;
  private final int[] columnOffsets;
  private final int[] rowOffsets;
  private final float[] line;
  private final float[] lineShares;
  private final float[] sums = new float[COLUMNS];
  private final float[] shares = new float[COLUMNS];

  /** Takes each axis's weights from the centre outwards; with their mirror image they sum to 1. */
  Separable(float[] across, float[] down) {
    this.across = across;
    this.down = down;
    columnOffsets = IntStream.range(0, 2 * across.length - 1).toArray();
    rowOffsets = new int[2 * down.length - 1];
    line = new float[COLUMNS + columnOffsets.length];
    lineShares = new float[line.length];
  }

  /** Writes an area's rows from {@code out[to]} on. The input mirrors past its own edges. */
  void filter(Raster input, int band, Window area, float[] out, int to) {
    Window held = input.window();
    for (int x = area.x(); x < area.right(); x += COLUMNS) {
      int count = Math.min(COLUMNS, area.right() - x);
      for (int y = area.y(); y < area.bottom(); y++) {
        for (int i = 0; i < rowOffsets.length; i++) {
          int row = Mirror.index(y - held.y() + i - down.length + 1, held.height());
          rowOffsets[i] = (band * held.height() + row) * held.width();
        }
        int target = to + (y - area.y()) * area.width() + x - area.x();
        filterRow(input.samples(), held.width(), x - held.x(), count, out, target);
      }
    }
  }

  private void filterRow(float[] in, int width, int x, int count, float[] out, int to) {
    int halo = across.length - 1;
    int first = Math.max(0, x - halo);
    int inside = Math.min(width, x + count + halo) - first;
    int start = first - (x - halo);
    Symmetric.pass(in, first, rowOffsets, down, line, start, inside);
    mirror(line, x - halo, count + 2 * halo, width);
    if (!Symmetric.pass(line, 0, columnOffsets, across, out, to, count)) {
      return;
    }
    Symmetric.maskedPass(in, first, rowOffsets, down, line, lineShares, inside);
    System.arraycopy(line, 0, line, start, inside);
    System.arraycopy(lineShares, 0, lineShares, start, inside);
    mirror(line, x - halo, count + 2 * halo, width);
    mirror(lineShares, x - halo, count + 2 * halo, width);
    Symmetric.pass(line, 0, columnOffsets, across, sums, 0, count);
    Symmetric.pass(lineShares, 0, columnOffsets, across, shares, 0, count);
    int centre = rowOffsets[down.length - 1] + x;
    // Only the results that met a NaN change, so that none depends on its tile's other pixels.
    for (int i = 0; i < count; i++) {
      if (Float.isNaN(out[to + i])) {
        out[to + i] = Float.isNaN(in[centre + i]) ? Float.NaN : sums[i] / shares[i];
      }
    }
  }

  /** Fills the ends of a line that starts at column {@code left} and reaches past the input. */
  private static void mirror(float[] values, int left, int length, int width) {
    for (int x = left; x < 0; x++) {
      values[x - left] = values[Mirror.index(x, width) - left];
    }
    for (int x = width; x < left + length; x++) {
      values[x - left] = values[Mirror.index(x, width) - left];
    }
  }
}
