package io.skytile.solvers.internal.ops.background;

import io.skytile.tiling.Window;
import java.io.Serializable;

/** The sky and rms of some mesh cells, row by row; NaN for a cell with too few good pixels. */
public final class Cells implements Serializable {
  private static final long serialVersionUID = 1;

  /** In cells, not pixels. */
  final Window window;

  final float[] sky;
  final float[] rms;

  /** The usual value of the second band, which tells each pixel's noise; empty without one. */
  final float[] mappedRms;

  Cells(Window window, boolean withNoiseMap) {
    this.window = window;
    this.sky = new float[Math.toIntExact(window.area())];
    this.rms = new float[sky.length];
    this.mappedRms = new float[withNoiseMap ? sky.length : 0];
  }
}
