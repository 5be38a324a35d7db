package io.skytile.formats.internal.image;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Map;

/**
 * An image whose pixels are read or computed when a window is asked for: any window, in any order,
 * in memory that follows the window. Not thread-safe.
 */
public interface ImageSource {
  ImageInfo info();

  /**
   * Fills the start of {@code out} with physical values, band after band and row after row. Missing
   * samples are NaN, and a complex sample is its modulus.
   */
  void read(Window window, int firstBand, int bands, float[] out) throws IOException;

  /** A new raster with the physical values of all bands. */
  default Raster read(Window window) throws IOException {
    Raster raster = Raster.allocate(window, info().bands());
    read(window, 0, info().bands(), raster.samples());
    return raster;
  }

  /**
   * Fills the start of {@code out} with the exact stored samples, in the same order, as
   * little-endian values of the encoding's type. Quantised floats arrive dequantised.
   */
  void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException;

  /** Whether each pixel's bands are kept together, and {@link #readStoredPixels} works. */
  default boolean storesPixels() throws IOException {
    return false;
  }

  /** As {@link #readStored} for all bands, but pixel after pixel, which spares a transposition. */
  default void readStoredPixels(Window window, byte[] out) throws IOException {
    throw new UnsupportedOperationException(info().file() + " is not stored pixel by pixel");
  }

  /** The rows that are decoded as a unit, so that asking for fewer costs as much. */
  default int rowStep() throws IOException {
    return 1;
  }

  /** Images of the same size that go with this one, such as its weights, by name. */
  default Map<String, ImageSource> planes() {
    return Map.of();
  }
}
