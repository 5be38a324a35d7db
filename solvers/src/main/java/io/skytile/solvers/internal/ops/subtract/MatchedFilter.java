package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.ops.background.Surface;
import io.skytile.tiling.Window;
import java.io.IOException;

/** Makes strips of the significance of a point source at each pixel of a difference. */
final class MatchedFilter implements Strips.Maker {
  /** The PSF is cut where it holds this share of its squares, which costs 0.25% of a score. */
  private static final double KEPT_POWER = 0.995;

  private final Strips difference;
  private final Surface sky;
  private final int radius;
  private final SeparatedStencil psf;
  private final SeparatedStencil squares;
  private final Sheet signal;
  private final Sheet weights;
  private final Sheet summedSignal;
  private final Sheet summedWeights;
  private final float[] line;

  MatchedFilter(Psf shape, Strips difference, Surface sky) {
    this.difference = difference;
    this.sky = sky;
    radius = shape.shape().squared().radiusHolding(KEPT_POWER);
    Square core = shape.shape().cut(radius);
    psf = new SeparatedStencil(core);
    squares = new SeparatedStencil(core.squared());
    int width = difference.bounds().width();
    signal = new Sheet(width, Strips.HEIGHT, radius);
    weights = new Sheet(width, Strips.HEIGHT, radius);
    summedSignal = new Sheet(width, Strips.HEIGHT, 0);
    summedWeights = new Sheet(width, Strips.HEIGHT, 0);
    line = SkyNoise.rowForSurface(width);
  }

  @Override
  public void make(Window strip, float[][][] out) throws IOException {
    for (int row = -radius; row < strip.height() + radius; row++) {
      if (difference.bounds().contains(0, strip.y() + row)) {
        load(strip.y() + row, row);
      } else {
        signal.clear(row);
        weights.clear(row);
      }
    }
    Window all = new Window(0, 0, strip.width(), strip.height());
    psf.apply(signal, summedSignal, all);
    squares.apply(weights, summedWeights, all);
    for (int row = 0; row < strip.height(); row++) {
      scale(
          summedSignal.get(row, out[Matching.SCORE][row]),
          summedWeights.get(row, out[Matching.FLUX_ERROR][row]),
          difference.row(Matching.DIFFERENCE, strip.y() + row));
    }
  }

  private void load(int y, int row) throws IOException {
    float[] values = difference.row(Matching.DIFFERENCE, y);
    float[] weight = difference.row(Matching.WEIGHT, y);
    float[] weighted = line;
    sky.row(y, 0, values.length, weighted, 0);
    for (int x = 0; x < values.length; x++) {
      weighted[x] = weight[x] * (values[x] - weighted[x]);
    }
    for (int x = 0; x < values.length; x++) {
      if (Float.isNaN(weighted[x])) {
        weighted[x] = 0;
      }
    }
    signal.put(row, weighted);
    weights.put(row, weight);
  }

  /** Turns the two sums into the score and the error. */
  private static void scale(float[] score, float[] error, float[] values) {
    for (int x = 0; x < score.length; x++) {
      error[x] = 1 / (float) Math.sqrt(error[x]);
      // The last term makes the score missing where the difference is.
      score[x] = score[x] * error[x] + 0 * values[x];
    }
  }
}
