package io.skytile.solvers.internal.scdl;

import io.skytile.tiling.Raster;
import java.io.Serializable;

/** Squared errors against the truth, over the values that all the guesses have. */
record Score(long values, double predicted, double affineAlone, double cubic)
    implements Serializable {
  static final Score NONE = new Score(0, 0, 0, 0);

  static Score of(Raster truth, Sharpening.Result result, Raster interpolated) {
    long values = 0;
    double predicted = 0;
    double affineAlone = 0;
    double cubic = 0;
    for (int i = 0; i < truth.samples().length; i++) {
      double wanted = truth.samples()[i];
      double ours = result.predicted().samples()[i] - wanted;
      double affine = result.affineAlone().samples()[i] - wanted;
      double spline = interpolated.samples()[i] - wanted;
      if (Double.isFinite(ours + spline)) {
        values++;
        predicted += ours * ours;
        affineAlone += affine * affine;
        cubic += spline * spline;
      }
    }
    return new Score(values, predicted, affineAlone, cubic);
  }

  Score plus(Score other) {
    return new Score(
        values + other.values,
        predicted + other.predicted,
        affineAlone + other.affineAlone,
        cubic + other.cubic);
  }

  /** The peak signal-to-noise ratio of one of the sums, in decibels. */
  double psnr(double squaredError, double peak) {
    return 10 * Math.log10(peak * peak * values / squaredError);
  }
}
