package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;

/** The magnitude of Sobel's gradient; missing if any of the nine pixels is. */
public final class Sobel extends BandFilter {
  private static final long serialVersionUID = 1;

  public Sobel() {
    super(new WindowSize(3, 3));
  }

  @Override
  void filter(Raster input, int band, Raster output) {
    Window core = output.window();
    float[] in = input.samples();
    int stride = input.window().width();
    double[] smooth = new double[core.width() + 2];
    double[] slope = new double[core.width() + 2];
    for (int y = core.y(); y < core.bottom(); y++) {
      int from = input.index(core.x() - 1, y, band);
      for (int x = 0; x < smooth.length; x++) {
        double above = in[from + x - stride];
        double below = in[from + x + stride];
        smooth[x] = above + below + 2.0 * in[from + x];
        slope[x] = below - above;
      }
      int to = output.index(core.x(), y, band);
      for (int x = 0; x < core.width(); x++) {
        double gx = smooth[x + 2] - smooth[x];
        double gy = slope[x] + slope[x + 2] + 2 * slope[x + 1];
        output.samples()[to + x] =
            Float.isNaN(in[from + x + 1]) ? Float.NaN : (float) Math.sqrt(gx * gx + gy * gy);
      }
    }
  }
}
