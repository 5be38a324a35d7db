package io.skytile.solvers.internal.extract.measure;

import java.io.Serializable;

/**
 * The Petrosian ellipse, and the limits that it shares with the Kron ellipse.
 *
 * @param petroMinimum in units of the object's axes
 * @param leastEstimate the radius in pixels of the smallest circle in which a size is estimated
 * @param leastMeasure the radius of the circle that takes the place of a smaller ellipse
 */
public record AdaptiveApertures(
    double petroFactor, double petroMinimum, double leastEstimate, double leastMeasure)
    implements Serializable {
  public static final AdaptiveApertures DEFAULT = new AdaptiveApertures(2, 3.5, 0, 0);

  /** How far a curve of growth reaches at least, in pixels. */
  double leastReach() {
    return 2 * leastEstimate;
  }
}
