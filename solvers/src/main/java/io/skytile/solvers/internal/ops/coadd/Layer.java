package io.skytile.solvers.internal.ops.coadd;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.solvers.internal.ops.background.Surface;
import io.skytile.solvers.internal.ops.warp.Grid;
import io.skytile.solvers.internal.ops.warp.Kernel;
import io.skytile.solvers.internal.ops.warp.Overlay;
import io.skytile.solvers.internal.ops.warp.Resampler;
import io.skytile.solvers.internal.ops.warp.WeightedPixels;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One input, as it enters a co-add or a mosaic.
 *
 * @param input its position among the inputs
 * @param sky what is subtracted from it, if anything
 * @param scale what its values are multiplied by
 * @param variance of a pixel before that; with a weight map, of a pixel whose weight is 1
 * @param gain electrons for a unit of scaled flux; 0 if that is not known
 * @param weighted whether its weight map, if it has one, counts
 */
record Layer(
    int input,
    Overlay overlay,
    @Nullable SkyModel sky,
    float scale,
    float variance,
    double gain,
    boolean weighted)
    implements Serializable {
  /** A scene as it is. */
  static Layer plain(int input, Overlay overlay) {
    return new Layer(input, overlay, null, 1, 1, 0, false);
  }

  /** Lays images over a grid, and names those that miss it. At least one must reach it. */
  static List<Layer> over(
      Grid grid,
      List<ImageInfo> images,
      List<Grid> grids,
      @Nullable Kernel kernel,
      Collection<String> warnings)
      throws BadInputException {
    List<Layer> layers = new ArrayList<>();
    for (int input = 0; input < images.size(); input++) {
      ImageInfo image = images.get(input);
      Optional<Overlay> overlay = Overlay.of(image.file(), grids.get(input), grid, kernel);
      String name = image.file() + (image.index() == 0 ? "" : "[" + image.index() + "]");
      if (overlay.isPresent()) {
        layers.add(plain(input, overlay.get()));
        warnings.addAll(overlay.get().warnings(name));
      } else {
        warnings.add(name + " misses the grid, and was left out.");
      }
    }
    if (layers.isEmpty()) {
      throw new BadInputException(
          images.get(0).file(),
          images.size() == 1 ? "it misses the grid" : "it misses the grid, as all other inputs do",
          "Choose a grid that overlaps the inputs.");
    }
    return layers;
  }

  /** Hands on the layer's scaled samples in a window, and their variances. */
  void resample(Resampler resampler, ImageSource image, Window window, Resampler.Rows out)
      throws IOException {
    WeightedPixels own = weighted ? WeightedPixels.of(image) : new WeightedPixels(image, null);
    Surface surface = sky == null ? null : sky.skySurface();
    float noise = scale * scale * variance;
    resampler.resample(
        overlay,
        window,
        image.info().bands(),
        own.weights() != null,
        (box, values, variances) -> {
          own.read(box, values, variances);
          if (surface != null) {
            subtract(surface, new Raster(box, 1, values));
          }
        },
        (band, x, y, count, values, variances) -> {
          multiply(values, count, scale);
          multiply(variances, count, noise);
          out.accept(band, x, y, count, values, variances);
        });
  }

  private static void multiply(float[] values, int count, float factor) {
    for (int i = 0; i < count; i++) {
      values[i] *= factor;
    }
  }

  private static void subtract(Surface sky, Raster pixels) {
    Window box = pixels.window();
    // The vector kernel of the spline needs room past the row.
    float[] row = new float[box.width() + 64];
    for (int y = box.y(); y < box.bottom(); y++) {
      sky.subtractRow(pixels, y, box.x(), box.right(), row, 0);
      System.arraycopy(row, 0, pixels.samples(), pixels.index(box.x(), y, 0), box.width());
    }
  }
}
