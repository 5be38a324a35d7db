package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.internal.ops.kernel.WindowSize;

/** The mean of a window. */
public final class Mean extends Moments {
  private static final long serialVersionUID = 1;

  public Mean(WindowSize size) {
    super(size);
  }

  @Override
  double result(double value, double mean, double meanSquare) {
    return mean;
  }
}
