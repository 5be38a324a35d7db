package io.skytile.solvers.internal.deconvolve;

import java.util.Arrays;

/** How far a restored stamp is from the truth. A measure that a stamp does not have is NaN. */
final class Quality {
  private Quality() {}

  /** |x - truth|^2 / |truth|^2. */
  static double pixelError(float[] restored, float[] truth) {
    double miss = 0;
    double size = 0;
    for (int i = 0; i < truth.length; i++) {
      double difference = (double) restored[i] - truth[i];
      miss += difference * difference;
      size += (double) truth[i] * truth[i];
    }
    return size > 0 ? miss / size : Double.NaN;
  }

  /** The distance between the two ellipticities, from unweighted central second moments. */
  static double ellipticityError(float[] restored, float[] truth, int width) {
    double[] found = ellipticity(restored, width);
    double[] expected = ellipticity(truth, width);
    return Math.hypot(found[0] - expected[0], found[1] - expected[1]);
  }

  private static double[] ellipticity(float[] stamp, int width) {
    double flux = 0;
    double sumX = 0;
    double sumY = 0;
    for (int i = 0; i < stamp.length; i++) {
      int row = i / width;
      flux += stamp[i];
      sumX += (double) stamp[i] * (i % width);
      sumY += (double) stamp[i] * row;
    }
    double xx = 0;
    double yy = 0;
    double xy = 0;
    for (int i = 0; i < stamp.length; i++) {
      int row = i / width;
      double dx = i % width - sumX / flux;
      double dy = row - sumY / flux;
      xx += stamp[i] * dx * dx;
      yy += stamp[i] * dy * dy;
      xy += stamp[i] * dx * dy;
    }
    return new double[] {(xx - yy) / (xx + yy), 2 * xy / (xx + yy)};
  }

  /** The median of the finite values; NaN if there is none. */
  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    int count = sorted.length;
    return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }
}
