package io.skytile.solvers.internal.ops.change;

import io.skytile.solvers.RasterOperation;
import io.skytile.tiling.Raster;
import java.util.List;

/**
 * Red is the first date, green the second and blue their mean, so what stayed the same is grey.
 *
 * @param band the 0-based band of both dates
 */
public record Composite(int band) implements RasterOperation {
  @Override
  public int bands(int inputBands) {
    return 3;
  }

  @Override
  public void apply(List<Raster> inputs, Raster output) {
    int area = (int) output.window().area();
    float[] out = output.samples();
    System.arraycopy(inputs.get(0).samples(), band * area, out, 0, area);
    System.arraycopy(inputs.get(1).samples(), band * area, out, area, area);
    for (int i = 0; i < area; i++) {
      out[2 * area + i] = (float) (((double) out[i] + out[area + i]) / 2);
    }
  }
}
