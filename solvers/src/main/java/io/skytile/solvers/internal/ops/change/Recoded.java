package io.skytile.solvers.internal.ops.change;

import io.skytile.solvers.RasterOperation;
import io.skytile.tiling.Raster;
import java.io.Serializable;
import java.util.List;

/** Maps an operation's values one by one. A pixel that lacks one band then lacks all. */
record Recoded(RasterOperation source, Code code) implements RasterOperation {
  interface Code extends Serializable {
    float of(float value);
  }

  /** 1 where the magnitude exceeds the threshold, and 0 elsewhere. */
  static Recoded mask(RasterOperation change, double threshold) {
    return new Recoded(change, value -> Math.abs(value) > threshold ? 1 : 0);
  }

  /** A linear stretch to the levels from 1 to 255, which leaves 0 for missing. */
  static Recoded stretch(RasterOperation source, double black, double white) {
    double gain = white > black ? 254 / (white - black) : 0;
    double middle = black / 2 + white / 2;
    return new Recoded(
        source, value -> (float) Math.max(1, Math.min(255, 128 + (value - middle) * gain)));
  }

  @Override
  public int haloColumns() {
    return source.haloColumns();
  }

  @Override
  public int haloRows() {
    return source.haloRows();
  }

  @Override
  public int bands(int inputBands) {
    return source.bands(inputBands);
  }

  @Override
  public void apply(List<Raster> inputs, Raster output) {
    source.apply(inputs, output);
    float[] samples = output.samples();
    int area = (int) output.window().area();
    int end = area * output.bands();
    for (int pixel = 0; pixel < area; pixel++) {
      boolean missing = false;
      for (int i = pixel; i < end; i += area) {
        missing |= Float.isNaN(samples[i]);
      }
      for (int i = pixel; i < end; i += area) {
        samples[i] = missing ? Float.NaN : code.of(samples[i]);
      }
    }
  }
}
