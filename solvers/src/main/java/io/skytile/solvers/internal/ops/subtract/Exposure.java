package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One of the two images, on the science grid.
 *
 * @param strips its pixels, NaN where they are not to be used, and then its weights if it has any
 * @param gain electrons for each unit; 0 if it is not known
 */
record Exposure(Strips strips, Weights weights, double gain) {
  /** What an image's weights tell. */
  enum Weights {
    NONE,
    /** How the sky's noise varies, up to a factor. */
    RELATIVE,
    /** The inverse of each pixel's whole variance, its sources' photons included. */
    COMPLETE
  }

  private static final String RELATIVE_NAME = "relative weights";

  /** Marks the weights from a file of their own, which hold no source's photon noise. */
  static ImageInfo asRelative(ImageInfo weights) {
    return new ImageInfo(
        weights.file(),
        weights.index(),
        RELATIVE_NAME,
        weights.axes(),
        weights.width(),
        weights.height(),
        weights.bands(),
        weights.encoding(),
        weights.metadata());
  }

  /** Only skytile's own plane is known to be complete. */
  private static Weights kindOf(ImageInfo plane) {
    return Planes.isOwn(plane) && !plane.name().equals(RELATIVE_NAME)
        ? Weights.COMPLETE
        : Weights.RELATIVE;
  }

  /** Reads both sources when a row is first needed. */
  static Exposure of(
      String name, ImageSource image, @Nullable ImageSource weight, KeptStrips kept) {
    RasterBuffer buffer = new RasterBuffer();
    List<ImageSource> sources = weight == null ? List.of(image) : List.of(image, weight);
    Strips.Maker maker =
        (strip, out) -> {
          for (int plane = 0; plane < out.length; plane++) {
            float[] values = buffer.read(sources.get(plane), strip).samples();
            for (int row = 0; row < strip.height(); row++) {
              System.arraycopy(values, row * strip.width(), out[plane][row], 0, strip.width());
            }
          }
          for (int row = 0; weight != null && row < strip.height(); row++) {
            dropUnweighted(out[0][row], out[1][row]);
          }
        };
    Strips strips = new Strips(name, image.info().bounds(), sources.size(), kept, () -> maker);
    double gain = Cards.of(image.info().metadata().cards()).number("GAIN").orElse(0);
    return new Exposure(strips, weight == null ? Weights.NONE : kindOf(weight.info()), gain);
  }

  private static void dropUnweighted(float[] values, float[] weights) {
    for (int x = 0; x < values.length; x++) {
      if (!(weights[x] >= Float.MIN_NORMAL && weights[x] <= Float.MAX_VALUE)) {
        values[x] = Float.NaN;
      }
    }
  }

  Window bounds() {
    return strips.bounds();
  }

  float[] pixels(int y) throws IOException {
    return strips.row(0, y);
  }

  float[] weights(int y) throws IOException {
    return strips.row(1, y);
  }

  /** For the sky mesh: the pixels, and then the noise that relative weights tell. */
  PixelCache forMesh() {
    PixelCache.Source source =
        new PixelCache.Source() {
          @Override
          public void read(Window window, float[] out) throws IOException {
            strips.read(0, window, out, 0);
            if (bands() > 1) {
              int area = (int) window.area();
              strips.read(1, window, out, area);
              for (int i = area; i < 2 * area; i++) {
                out[i] = 1 / (float) Math.sqrt(out[i]);
              }
            }
          }

          @Override
          public int bands() {
            return weights == Weights.RELATIVE ? 2 : 1;
          }
        };
    return new PixelCache(bounds(), source, new PixelCache.Buffers());
  }
}
