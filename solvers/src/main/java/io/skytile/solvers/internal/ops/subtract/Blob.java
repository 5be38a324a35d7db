package io.skytile.solvers.internal.ops.subtract;

/**
 * Where a source lies in its stamp and how wide it is, from the Gaussian that fits it best.
 *
 * @param u the offset from the stamp's centre, as is {@code v}
 * @param sigma NaN if there is no source
 */
record Blob(double u, double v, double sigma) {
  static final double FWHM_PER_SIGMA = 2.3548;

  private static final int ROUNDS = 12;
  private static final double LEAST_SIGMA = 0.4;
  private static final double MOST_OFFSET = 4;

  /** Iterates the moments under a Gaussian window that follows them. */
  static Blob of(Stamp.Cut cut) {
    Blob blob = new Blob(0, 0, 2);
    for (int round = 0; round < ROUNDS && blob.exists(); round++) {
      blob = blob.refined(cut);
    }
    return blob;
  }

  boolean exists() {
    return !Double.isNaN(sigma);
  }

  private Blob refined(Stamp.Cut cut) {
    int reach = (int) Math.min(Stamp.RADIUS, 4 * sigma + Math.max(Math.abs(u), Math.abs(v)) + 1);
    double[] across = window(u, reach);
    double[] down = window(v, reach);
    double sum = 0;
    double sumU = 0;
    double sumV = 0;
    double squares = 0;
    for (int row = -reach; row <= reach; row++) {
      for (int column = -reach; column <= reach; column++) {
        double light =
            (cut.at(column, row) - cut.sky()) * across[column + reach] * down[row + reach];
        sum += light;
        sumU += light * (column - u);
        sumV += light * (row - v);
        squares += light * ((column - u) * (column - u) + (row - v) * (row - v));
      }
    }
    double nextU = u + 1.5 * sumU / sum;
    double nextV = v + 1.5 * sumV / sum;
    boolean found = sum > 0 && squares > 0 && Math.hypot(nextU, nextV) < MOST_OFFSET;
    return new Blob(
        nextU, nextV, found ? Math.max(LEAST_SIGMA, Math.sqrt(squares / sum)) : Double.NaN);
  }

  private double[] window(double centre, int reach) {
    double[] weights = new double[2 * reach + 1];
    for (int i = 0; i < weights.length; i++) {
      double distance = (i - reach - centre) / sigma;
      weights[i] = StrictMath.exp(-distance * distance / 2);
    }
    return weights;
  }
}
