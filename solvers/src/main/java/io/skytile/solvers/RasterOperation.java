package io.skytile.solvers;

import io.skytile.tiling.Raster;
import java.io.Serializable;
import java.util.List;

/**
 * Computes an image from one or several aligned images, a tile at a time.
 *
 * <pre>{@code
 * RasterOperation difference = (inputs, output) -> {
 *   float[] a = inputs.get(0).samples();
 *   float[] b = inputs.get(1).samples();
 *   for (int i = 0; i < output.window().area() * output.bands(); i++) {
 *     output.samples()[i] = a[i] - b[i];
 *   }
 * };
 * }</pre>
 *
 * <p>Each task works on its own deserialised copy, from one thread. The result has no seams as long
 * as a pixel depends only on the inputs within the halo.
 */
@FunctionalInterface
public interface RasterOperation extends Serializable {
  /**
   * Sets every sample of {@code output}. NaN means missing, in inputs and output alike.
   *
   * @param inputs one raster for each image, covering the output's window and the whole halo. Past
   *     the image's edge, pixels mirror with the edge repeated. The arrays are reused after the
   *     call, and may be longer than the window needs.
   */
  void apply(List<Raster> inputs, Raster output);

  /** How many columns to the left and right of a pixel its result depends on. */
  default int haloColumns() {
    return 0;
  }

  /** How many rows above and below a pixel its result depends on. */
  default int haloRows() {
    return 0;
  }

  /** The number of output bands, given that of the first input. */
  default int bands(int inputBands) {
    return inputBands;
  }
}
