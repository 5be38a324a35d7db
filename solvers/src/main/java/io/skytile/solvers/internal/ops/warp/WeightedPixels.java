package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An image's pixels, with the variances that its weights give. A pixel without weight is missing.
 */
public record WeightedPixels(ImageSource image, @Nullable ImageSource weights)
    implements Resampler.Pixels {
  /** The planes that hold inverse variances. */
  static final List<String> KEYS =
      List.of(Planes.WEIGHT, "WEIGHTS", "WGT", "WHT", "IVAR", "INVVAR");

  /** With the image's own plane of weights, if it has one. */
  public static WeightedPixels of(ImageSource image) {
    Map<String, ImageSource> planes = image.planes();
    return new WeightedPixels(
        image, KEYS.stream().map(planes::get).filter(Objects::nonNull).findFirst().orElse(null));
  }

  @Override
  public void read(Window box, float[] values, float @Nullable [] variances) throws IOException {
    int bands = image.info().bands();
    image.read(box, 0, bands, values);
    if (weights == null || variances == null) {
      return;
    }
    weights.read(box, 0, 1, variances);
    int area = (int) box.area();
    for (int i = 0; i < area; i++) {
      float variance = 1 / variances[i];
      variances[i] = variance;
      if (!(variance > 0 && variance <= Float.MAX_VALUE)) {
        variances[i] = Float.NaN;
        for (int band = 0; band < bands; band++) {
          values[band * area + i] = Float.NaN;
        }
      }
    }
  }
}
