package io.skytile.solvers.internal.extract.measure;

/**
 * The variance that a source's own light adds.
 *
 * @param gain electrons for each unit of flux; 0 leaves photon noise out
 * @param usualVariance that of a pixel with this gain, if the gain falls as the variance rises;
 *     else 0
 */
record PhotonNoise(double gain, double usualVariance) {
  /** The gain where the sky has this variance in each pixel. */
  double gainAt(double variance) {
    return usualVariance > 0 && variance > 0 ? gain * usualVariance / variance : gain;
  }

  /** The variance of a pixel with this value and this noise of the sky. */
  double variance(double value, double rms) {
    return rms * rms + (gain > 0 && value > 0 ? value / gainAt(rms * rms) : 0);
  }

  double error(ApertureSum sum) {
    return sum.error(gainAt(sum.variance() / (sum.area() - sum.maskedArea())));
  }
}
