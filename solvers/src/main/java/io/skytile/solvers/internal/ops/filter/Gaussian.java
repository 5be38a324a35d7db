package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.internal.ops.kernel.SelfMirroring;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;

/** Gaussian smoothing. */
public final class Gaussian extends BandFilter implements SelfMirroring {
  private static final long serialVersionUID = 1;
  private static final int MAX_SIGMA = WindowSize.MAX_SIDE / 8;

  private final double sigma;

  /** Cuts the weights off at the edge of {@code size}. */
  public Gaussian(double sigma, WindowSize size) {
    super(size);
    this.sigma = positive("Sigma", sigma);
  }

  /** The window that reaches four deviations, as scipy's does. */
  public static WindowSize fullSize(double sigma) {
    if (positive("Sigma", sigma) > MAX_SIGMA) {
      throw new IllegalArgumentException("Sigma must be at most " + MAX_SIGMA + ": " + sigma);
    }
    int side = 2 * (int) (4 * sigma + 0.5) + 1;
    return new WindowSize(side, side);
  }

  @Override
  void filter(Raster input, int band, Raster output) {
    Window core = output.window();
    new Separable(weights(haloColumns()), weights(haloRows()))
        .filter(input, band, core, output.samples(), output.index(core.x(), core.y(), band));
  }

  private float[] weights(int radius) {
    double total = 0;
    for (int distance = -radius; distance <= radius; distance++) {
      total += bell(distance);
    }
    float[] weights = new float[radius + 1];
    for (int distance = 0; distance <= radius; distance++) {
      weights[distance] = (float) (bell(distance) / total);
    }
    return weights;
  }

  private double bell(int distance) {
    double deviations = distance / sigma;
    return StrictMath.exp(-deviations * deviations / 2);
  }
}
