package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.Decibel;
import io.skytile.tiling.Raster;
import java.util.List;

/** A filter that takes and gives decibels, and works on their powers. */
public record OnPowers(RasterOperation filter) implements RasterOperation {
  @Override
  public void apply(List<Raster> inputs, Raster output) {
    Raster input = inputs.get(0);
    Decibel.toPowers(input.samples(), (int) input.window().area() * input.bands());
    filter.apply(inputs, output);
    Decibel.fromPowers(output.samples(), (int) output.window().area() * output.bands());
  }

  @Override
  public int haloColumns() {
    return filter.haloColumns();
  }

  @Override
  public int haloRows() {
    return filter.haloRows();
  }
}
