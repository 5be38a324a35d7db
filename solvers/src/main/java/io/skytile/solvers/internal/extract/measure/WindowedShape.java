package io.skytile.solvers.internal.extract.measure;

/**
 * What an object looks like through a Gaussian window of its own size.
 *
 * @param error the covariance of the centre
 */
public record WindowedShape(
    double x,
    double y,
    Moments moments,
    Moments error,
    double flux,
    double fluxError,
    int steps,
    int flags) {
  static final int SINGULAR = 1;
  static final int NEGATIVE_MOMENT = 2;
  static final int NEGATIVE_FLUX = 4;

  public double signalToNoise() {
    return flux > 0 && fluxError > 0 ? flux / fluxError : 0;
  }
}
