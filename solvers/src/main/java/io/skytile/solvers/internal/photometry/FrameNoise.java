package io.skytile.solvers.internal.photometry;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.Window;
import java.io.IOException;

/**
 * What gives the errors of a frame without weights.
 *
 * @param sky a level whose photon noise is part of {@code variance} already
 * @param variance of one pixel of sky
 * @param gain 0 leaves photon noise out
 */
record FrameNoise(double sky, double variance, double gain) {
  /** So many small windows along each axis are enough, and spare reading the frame. */
  private static final int WINDOWS = 4;

  private static final int SIDE = 32;
  private static final int FEWEST_PIXELS = 4;
  private static final int CLIPPING_ROUNDS = 5;
  private static final double CLIP = 3;

  /** The variance of a Gaussian after repeated clipping at 3 of its clipped deviations. */
  private static final double KEPT_VARIANCE = 0.970;

  /** The median level and scatter of windows spread evenly over the frame. */
  static FrameNoise of(ImageSource frame, ApertureSettings settings, Patch patch)
      throws IOException {
    if (frame.planes().containsKey(Planes.WEIGHT)) {
      return new FrameNoise(0, 0, 0);
    }
    Window image = frame.info().bounds();
    float[] levels = new float[WINDOWS * WINDOWS];
    float[] deviations = new float[levels.length];
    int found = 0;
    for (int i = 0; i < levels.length; i++) {
      int width = Math.min(SIDE, image.width());
      int height = Math.min(SIDE, image.height());
      int x = (int) ((image.width() - width) * (i % WINDOWS + 0.5) / WINDOWS);
      int y = (int) ((image.height() - height) * (Math.floorDiv(i, WINDOWS) + 0.5) / WINDOWS);
      patch.read(frame, new Window(x, y, width, height), settings.maskBits());
      FrameNoise local = clipped(patch.values(), width * height);
      if (local.variance > 0) {
        levels[found] = (float) local.sky;
        deviations[found++] = (float) Math.sqrt(local.variance);
      }
    }
    double stated = Cards.of(frame.info().metadata().cards()).number("GAIN").orElse(0);
    double gain = Double.isNaN(settings.gain()) ? Math.max(0, stated) : settings.gain();
    if (found == 0) {
      return new FrameNoise(0, 0, gain);
    }
    double deviation = Selection.median(deviations, found);
    return new FrameNoise(Selection.median(levels, found), deviation * deviation, gain);
  }

  private static FrameNoise clipped(float[] values, int count) {
    double mean = 0;
    double variance = Double.POSITIVE_INFINITY;
    for (int round = 0; round < CLIPPING_ROUNDS; round++) {
      double limit = CLIP * Math.sqrt(variance);
      double sum = 0;
      double squares = 0;
      int kept = 0;
      for (int i = 0; i < count; i++) {
        double offset = values[i] - mean;
        if (Math.abs(offset) < limit) {
          sum += offset;
          squares += offset * offset;
          kept++;
        }
      }
      if (kept < FEWEST_PIXELS) {
        return new FrameNoise(0, 0, 0);
      }
      mean += sum / kept;
      variance = (squares - sum * sum / kept) / (kept - 1);
    }
    return new FrameNoise(mean, variance / KEPT_VARIANCE, 0);
  }

  /** The variance that light above the sky adds. */
  double ofPhotons(double flux) {
    return gain > 0 && flux > 0 ? flux / gain : 0;
  }
}
