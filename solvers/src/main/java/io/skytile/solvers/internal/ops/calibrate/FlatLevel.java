package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.Optional;

/**
 * How much light a flat has had.
 *
 * @param median in ADU, without bias and dark
 * @param saturated the share of its pixels that are full, or nearly so
 */
public record FlatLevel(double median, double saturated) implements Serializable {
  private static final double NEARLY_FULL = 0.98;
  private static final double MOST_SATURATED = 0.05;

  /** With less light, a pixel's response drowns in the noise of reading it. */
  private static final double LEAST_READ_NOISES = 10;

  private static final double LEAST_OF_BRIGHTEST = 0.05;

  /** Goes over the whole frame. */
  public static FlatLevel of(Ingredient flat, ImageSource raw, StoredImages files)
      throws IOException {
    Window trim = flat.frame().readout().trim();
    Encoding encoding = raw.info().encoding();
    double largest =
        encoding.type().isInteger() && encoding.type().bytes() < Long.BYTES && encoding.scale() > 0
            ? encoding.offset() + encoding.scale() * SampleBytes.most(encoding.type())
            : Double.POSITIVE_INFINITY;
    float full = (float) (NEARLY_FULL * Math.min(largest, flat.frame().saturation()));
    long[] count = {0};
    ExactMedian.forEachRow(
        trim,
        (window, out) -> raw.read(window, 0, 1, out),
        (values, from, end) -> count[0] += countFrom(full, values, from, end));
    Window bounds = new Window(0, 0, trim.width(), trim.height());
    return new FlatLevel(
        ExactMedian.of(bounds, flat.values(raw, new Ingredient.Workspace(files))),
        (double) count[0] / trim.area());
  }

  private static int countFrom(float level, float[] values, int from, int end) {
    int count = 0;
    for (int i = from; i < end; i++) {
      if (values[i] >= level) {
        count++;
      }
    }
    return count;
  }

  /** Why this flat would spoil its master, given the levels of all flats of that master. */
  public Optional<String> flaw(Exposure frame, Collection<FlatLevel> all) {
    if (saturated > MOST_SATURATED) {
      return Optional.of(Math.round(100 * saturated) + "% of it is saturated");
    }
    double brightest =
        all.stream()
            .filter(level -> level.saturated <= MOST_SATURATED && level.median > 0)
            .mapToDouble(FlatLevel::median)
            .max()
            .orElse(0);
    double least =
        Math.max(
            LEAST_READ_NOISES * frame.readNoise() / frame.gain(), LEAST_OF_BRIGHTEST * brightest);
    return median > least
        ? Optional.empty()
        : Optional.of(
            "it is nearly dark, with a median of %d ADU where it needs %d"
                .formatted(Math.round(median), Math.round(least)));
  }
}
