package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;

/**
 * Brings a combined flat to a mean of 1, or notes above which level a dark's pixels are hot. Its
 * survey takes the image as one region.
 *
 * @param seconds of the longest dark
 * @param level the flat's mean or the dark's hot level, once the survey has found it
 */
public record FinishMaster(FrameKind kind, double seconds, float level) implements Operation {
  private static final double HOT_DEVIATIONS = 10 * 1.4826;

  public FinishMaster(FrameKind kind, double seconds) {
    this(kind, seconds, 1);
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    ImageInfo draft = inputs.get(0);
    return kind == FrameKind.DARK
        ? draft.with(1, draft.encoding(), MasterHeader.withHotLevel(draft.metadata(), level))
        : draft;
  }

  @Override
  public FinishMaster survey(Survey images) throws IOException {
    List<Double> found =
        images.pass(
            (inputs, rows) ->
                kind == FrameKind.DARK ? hotLevel(inputs.get(0)) : mean(inputs.get(0)));
    float surveyed = found.get(0).floatValue();
    return new FinishMaster(kind, seconds, Float.isFinite(surveyed) ? surveyed : 1);
  }

  private double hotLevel(ImageSource dark) throws IOException {
    Window image = dark.info().bounds();
    float median = (float) ExactMedian.of(image, (window, out) -> dark.read(window, 0, 1, out));
    double spread =
        ExactMedian.of(
            image,
            (window, out) -> {
              dark.read(window, 0, 1, out);
              distances(out, (int) window.area(), median);
            });
    // Where most pixels are equal, the rounding to whole ADU is all the noise there is.
    return median + HOT_DEVIATIONS * (spread > 0 ? spread : 0.5 / seconds);
  }

  private static void distances(float[] values, int count, float median) {
    for (int i = 0; i < count; i++) {
      values[i] = Math.abs(values[i] - median);
    }
  }

  private static double mean(ImageSource flat) throws IOException {
    double[] sumAndCount = new double[2];
    ExactMedian.forEachRow(
        flat.info().bounds(),
        (window, out) -> flat.read(window, 0, 1, out),
        (values, from, end) -> {
          double sum = 0;
          int count = 0;
          for (int i = from; i < end; i++) {
            if (Float.isFinite(values[i])) {
              sum += values[i];
              count++;
            }
          }
          sumAndCount[0] += sum;
          sumAndCount[1] += count;
        });
    return sumAndCount[0] / sumAndCount[1];
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) {
    RasterBuffer buffer = new RasterBuffer();
    return new ComputedImage(describe(Operation.infos(inputs))) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        Raster tile = buffer.read(inputs.get(0), window);
        if (kind == FrameKind.FLAT) {
          Ingredient.divide(window, tile.samples(), level);
        }
        return new TileValues.Floats(tile);
      }
    };
  }
}
