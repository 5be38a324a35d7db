package io.skytile.solvers.internal.deconvolve;

/** The term |Y - HX|^2 / 2 of one group at a time, and its gradient. Not thread-safe. */
final class Misfit {
  private final LaneKernels kernels;
  private final LaneTransform transform;
  private final float[] observed;
  private final float[] residual;
  private final float[] plane;
  private float[] psf = new float[0];

  Misfit(StampShape shape, LaneKernels kernels) {
    this.kernels = kernels;
    transform = new LaneTransform(shape, kernels);
    observed = shape.newSpectrum();
    residual = shape.newSpectrum();
    plane = shape.newPlane();
  }

  /** Turns to a group, at its present X. */
  void begin(Group group) {
    psf = group.psf();
    transform.forward(group.observed(), observed);
    moveTo(group.restored());
  }

  /** The value at a new X, by Parseval's theorem. */
  double moveTo(float[] x) {
    transform.forward(x, residual);
    transform.convolve(residual, psf);
    kernels.add(residual, -1, observed, residual);
    return kernels.absoluteDot(residual, residual) / 2;
  }

  /** The gradient at the last X, lent until the next call. Once for each move. */
  float[] gradient() {
    transform.correlate(residual, psf);
    return residual();
  }

  /** HX - Y at the last X, lent until the next call. */
  float[] residual() {
    transform.inverse(residual, plane);
    return plane;
  }
}
