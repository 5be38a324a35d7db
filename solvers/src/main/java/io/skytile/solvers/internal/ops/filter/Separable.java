package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.internal.ops.kernel.Mirror;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A separable, symmetric filter that renormalises its weights around missing samples. */
final class Separable {
  /** Keeps the rows of a window in the cache, however wide the tile. */
  private static final int COLUMNS = 2048;

  private final float[] across;
  private final float[] down;
  private final int[] columnOffsets;
  private final int[] rowOffsets;
  private final float[][] lines;
  private final float[] lineShares;
  private final float[] sums = new float[COLUMNS];
  private final float[] shares = new float[COLUMNS];

  /** Takes each axis's weights from the centre outwards; with their mirror image they sum to 1. */
  Separable(float[] across, float[] down) {
    this.across = across;
    this.down = down;
    columnOffsets = IntStream.range(0, 2 * across.length - 1).toArray();
    rowOffsets = new int[2 * down.length];
    lines = new float[2][COLUMNS + columnOffsets.length];
    lineShares = new float[lines[0].length];
  }

  /** Writes an area's rows from {@code out[to]} on. The input mirrors past its own edges. */
  void filter(Raster input, int band, Window area, float[] out, int to) {
    Window held = input.window();
    for (int x = area.x(); x < area.right(); x += COLUMNS) {
      int count = Math.min(COLUMNS, area.right() - x);
      for (int y = area.y(); y < area.bottom(); y += 2) {
        for (int i = 0; i < rowOffsets.length; i++) {
          int row = Mirror.index(y - held.y() + i - down.length + 1, held.height());
          rowOffsets[i] = (band * held.height() + row) * held.width();
        }
        int target = to + (y - area.y()) * area.width() + x - area.x();
        Run run = new Run(input.samples(), held.width(), x - held.x(), count, across.length - 1);
        Symmetric.passTwice(
            run.in(), run.first(), rowOffsets, down, lines[0], lines[1], run.start(), run.inside());
        for (int row = 0; row < Math.min(2, area.bottom() - y); row++) {
          run.mirror(lines[row]);
          if (Symmetric.pass(lines[row], 0, columnOffsets, across, out, target, count)) {
            renormalise(run, row, out, target);
          }
          target += area.width();
        }
      }
    }
  }

  private void renormalise(Run run, int row, float[] out, int to) {
    int[] offsets = Arrays.copyOfRange(rowOffsets, row, rowOffsets.length);
    float[] in = run.in();
    float[] line = lines[row];
    int count = run.count();
    Symmetric.maskedPass(in, run.first(), offsets, down, line, lineShares, run.inside());
    System.arraycopy(line, 0, line, run.start(), run.inside());
    System.arraycopy(lineShares, 0, lineShares, run.start(), run.inside());
    run.mirror(line);
    run.mirror(lineShares);
    Symmetric.pass(line, 0, columnOffsets, across, sums, 0, count);
    Symmetric.pass(lineShares, 0, columnOffsets, across, shares, 0, count);
    int centre = offsets[down.length - 1] + run.x();
    // Only the results that met a NaN change, so that none depends on its tile's other pixels.
    for (int i = 0; i < count; i++) {
      if (Float.isNaN(out[to + i])) {
        out[to + i] = Float.isNaN(in[centre + i]) ? Float.NaN : sums[i] / shares[i];
      }
    }
  }

  /** Columns from {@code x} on of an input's {@code width}. A line holds them with their halo. */
  private record Run(float[] in, int width, int x, int count, int halo) {
    /** The first column of the line that the input has. */
    int first() {
      return Math.max(0, x - halo);
    }

    /** Where that column lies in the line. */
    int start() {
      return first() - (x - halo);
    }

    int inside() {
      return Math.min(width, x + count + halo) - first();
    }

    /** Fills the ends of a line that reach past the input. */
    void mirror(float[] line) {
      int left = x - halo;
      for (int column = left; column < 0; column++) {
        line[column - left] = line[Mirror.index(column, width) - left];
      }
      for (int column = width; column < x + count + halo; column++) {
        line[column - left] = line[Mirror.index(column, width) - left];
      }
    }
  }
}
