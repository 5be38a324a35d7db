package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;

/** An image with NaN wherever it is infinite, saturated or masked. */
final class UsablePixels extends ComputedImage {
  private final ImageSource image;
  private final float saturation;
  private final RasterBuffer pixels = new RasterBuffer();
  private final RasterBuffer plane = new RasterBuffer();

  UsablePixels(ImageSource image) {
    super(
        image.info().with(1, Encoding.of(SampleType.FLOAT32), image.info().metadata().unscaled()));
    this.image = image;
    double level = Cards.of(image.info().metadata().cards()).number("SATURATE").orElse(0);
    this.saturation = level > 0 ? (float) level : Float.POSITIVE_INFINITY;
  }

  @Override
  protected TileValues compute(Window window) throws IOException {
    Raster tile = pixels.read(image, window);
    float[] values = tile.samples();
    int count = (int) window.area();
    for (int i = 0; i < count; i++) {
      if (Math.abs(values[i]) >= saturation) {
        values[i] = Float.NaN;
      }
    }
    ImageSource mask = image.planes().get(Planes.MASK);
    if (mask != null) {
      float[] bits = plane.read(mask, window).samples();
      for (int i = 0; i < count; i++) {
        if (bits[i] != 0) {
          values[i] = Float.NaN;
        }
      }
    }
    return new TileValues.Floats(tile);
  }
}
