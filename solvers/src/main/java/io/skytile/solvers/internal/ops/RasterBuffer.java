package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;

/** An array that grows to the largest raster asked of it. */
public final class RasterBuffer {
  private float[] samples = new float[0];

  /** A raster whose samples are left over from the last. */
  public Raster raster(Window window, int bands) {
    if (samples.length < window.area() * bands) {
      samples = Raster.allocate(window, bands).samples();
    }
    return new Raster(window, bands, samples);
  }

  /** All bands of a window, valid until the next call. */
  public Raster read(ImageSource source, Window window) throws IOException {
    Raster raster = raster(window, source.info().bands());
    source.read(window, 0, raster.bands(), raster.samples());
    return raster;
  }
}
