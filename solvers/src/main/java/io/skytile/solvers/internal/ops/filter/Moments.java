package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.internal.ops.kernel.BoxSums;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;

/** A filter whose result follows from a pixel and its window's mean and mean square. */
abstract class Moments extends BandFilter {
  private static final long serialVersionUID = 1;

  Moments(WindowSize size) {
    super(size);
  }

  abstract double result(double value, double mean, double meanSquare);

  @Override
  final void filter(Raster input, int band, Raster output) {
    Window core = output.window();
    BoxSums counts = new BoxSums(reach, core.width());
    BoxSums values = new BoxSums(reach, core.width());
    BoxSums squares = new BoxSums(reach, core.width());
    for (int y = core.y() - haloRows(); y < core.bottom() + haloRows(); y++) {
      int from = input.index(core.x() - haloColumns(), y, band);
      split(input.samples(), from, counts.row(), values.row(), squares.row());
      counts.push();
      values.push();
      squares.push();
      int done = y - haloRows();
      if (done >= core.y()) {
        double[] count = counts.sums();
        double[] sum = values.sums();
        double[] square = squares.sums();
        int centre = input.index(core.x(), done, band);
        int to = output.index(core.x(), done, band);
        for (int x = 0; x < count.length; x++) {
          float value = input.samples()[centre + x];
          output.samples()[to + x] =
              Float.isNaN(value)
                  ? Float.NaN
                  : (float) result(value, sum[x] / count[x], square[x] / count[x]);
        }
      }
    }
  }

  private static void split(
      float[] samples, int from, double[] counts, double[] values, double[] squares) {
    for (int x = 0; x < counts.length; x++) {
      boolean missing = Float.isNaN(samples[from + x]);
      counts[x] = missing ? 0 : 1;
      values[x] = missing ? 0 : samples[from + x];
      squares[x] = values[x] * values[x];
    }
  }
}
