package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.kernel.BandByBand;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import java.util.List;

/** An operation on a window of one image that treats the bands one by one. */
abstract class BandFilter implements RasterOperation, BandByBand {
  private static final long serialVersionUID = 1;

  /** All the pixels that a result depends on. */
  final WindowSize reach;

  BandFilter(WindowSize reach) {
    this.reach = reach;
  }

  abstract void filter(Raster input, int band, Raster output);

  @Override
  public final void apply(List<Raster> inputs, Raster output) {
    for (int band = 0; band < output.bands(); band++) {
      filter(inputs.get(0), band, output);
    }
  }

  @Override
  public final int haloColumns() {
    return reach.haloColumns();
  }

  @Override
  public final int haloRows() {
    return reach.haloRows();
  }

  static double positive(String name, double value) {
    if (!(value > 0) || Double.isInfinite(value)) {
      throw new IllegalArgumentException(name + " must be a positive number: " + value);
    }
    return value;
  }
}
