package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.internal.ops.kernel.WindowSize;

/** Lee's speckle filter for radar intensities: it smooths where speckle explains the variance. */
public final class Lee extends Moments {
  private static final long serialVersionUID = 1;

  private final double looks;

  public Lee(WindowSize size, double looks) {
    super(size);
    this.looks = positive("The number of looks", looks);
  }

  @Override
  double result(double value, double mean, double meanSquare) {
    double variance = meanSquare - mean * mean;
    double gain = variance > 0 ? Math.max(0, 1 - mean * mean / (looks * variance)) : 0;
    return mean + gain * (value - mean);
  }
}
