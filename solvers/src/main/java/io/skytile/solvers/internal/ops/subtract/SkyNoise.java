package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.solvers.internal.ops.background.Surface;
import io.skytile.tiling.Window;
import java.io.IOException;

/** An exposure whose sky is known, and with it the variance of each pixel. Not thread-safe. */
final class SkyNoise {
  private final Exposure exposure;
  private final SkyModel model;
  private final Surface sky;
  private final Surface rms;
  private final float[] skyRow;
  private final float[] varianceRow;

  SkyNoise(Exposure exposure, SkyModel model) {
    this.exposure = exposure;
    this.model = model;
    this.sky = model.skySurface();
    this.rms = model.rmsSurface();
    this.skyRow = rowForSurface(exposure.bounds().width());
    this.varianceRow = new float[skyRow.length];
  }

  /** A surface writes whole vectors only into a row with room to spare. */
  static float[] rowForSurface(int width) {
    return new float[width + Sheet.SPARE_COLUMNS];
  }

  Window bounds() {
    return exposure.bounds();
  }

  float globalRms() {
    return model.globalRms();
  }

  /** A whole row, NaN where it is missing, which the caller must not change. */
  float[] pixels(int y) throws IOException {
    return exposure.pixels(y);
  }

  boolean hasWeights() {
    return exposure.weights() != Exposure.Weights.NONE;
  }

  /** The same of the weights, if there are any. */
  float[] weights(int y) throws IOException {
    return exposure.weights(y);
  }

  /** The variance that a weight of 1 stands for. */
  float weightScale() {
    return model.mapScale() * model.mapScale();
  }

  /** A row whose columns [from, to) hold the sky, until the next call of any method. */
  float[] sky(int y, int from, int to) {
    sky.row(y, from, to, skyRow, from);
    return skyRow;
  }

  /** The same for the variance. It means nothing where the pixel is missing. */
  float[] variance(int y, int from, int to) throws IOException {
    float[] out = varianceRow;
    if (exposure.weights() == Exposure.Weights.NONE) {
      rms.row(y, from, to, out, from);
      // A spline may swing through zero beside a patch without noise.
      float least = model.globalRms() / 10;
      for (int x = from; x < to; x++) {
        float noise = Math.max(least, out[x]);
        out[x] = noise * noise;
      }
    } else {
      float[] weights = exposure.weights(y);
      float scale = weightScale();
      for (int x = from; x < to; x++) {
        out[x] = scale / weights[x];
      }
    }
    if (exposure.weights() != Exposure.Weights.COMPLETE && exposure.gain() > 0) {
      float[] pixels = pixels(y);
      float[] level = sky(y, from, to);
      float perUnit = (float) (1 / exposure.gain());
      for (int x = from; x < to; x++) {
        out[x] += Math.max(0f, pixels[x] - level[x]) * perUnit;
      }
    }
    return out;
  }
}
