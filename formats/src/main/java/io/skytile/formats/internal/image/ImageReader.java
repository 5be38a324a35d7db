package io.skytile.formats.internal.image;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.IOException;

/**
 * Reads any window of one image, in any order, in memory that follows the window. Valid until its
 * {@link ImageFile} closes; not thread-safe.
 */
public interface ImageReader {
  ImageInfo info();

  PixelLayout layout() throws IOException;

  /**
   * Fills the start of {@code out} with physical values, band after band and row after row. Missing
   * samples are NaN, and a complex sample is its modulus.
   */
  void read(Window window, int firstBand, int bands, float[] out) throws IOException;

  /**
   * Fills the start of {@code out} with the exact stored samples, in the same order, as
   * little-endian values of the encoding's type. Quantised floats arrive dequantised.
   */
  void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException;

  /** Whether the file keeps each pixel's bands together, and {@link #readStoredPixels} works. */
  default boolean storesPixels() {
    return false;
  }

  /** As {@link #readStored} for all bands, but pixel after pixel, which spares a transposition. */
  default void readStoredPixels(Window window, byte[] out) throws IOException {
    throw new UnsupportedOperationException(info().file() + " is not stored pixel by pixel");
  }

  /** A new raster with the physical values of all bands. */
  default Raster read(Window window) throws IOException {
    Raster raster = Raster.allocate(window, info().bands());
    read(window, 0, info().bands(), raster.samples());
    return raster;
  }
}
