package io.skytile.solvers.internal.pca;

import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.io.Serializable;

/** The count, mean and centred cross-products of some spectra. */
final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] mean;

  /** The upper triangle of a square matrix. */
  private final double[] products;

  private long count;

  Moments(int bands) {
    mean = new double[bands];
    products = new double[Math.multiplyExact(bands, bands)];
  }

  long count() {
    return count;
  }

  /** The array itself, which each addition updates. */
  double[] mean() {
    return mean;
  }

  /** With n - 1. */
  DoubleMatrix covariance() {
    DoubleMatrix covariance = DoubleMatrix.zeros(mean.length, mean.length);
    for (int i = 0; i < products.length; i++) {
      covariance.data()[i] = products[i] / (count - 1);
    }
    return covariance.mirrorUpper();
  }

  /** The pairwise update of Chan, Golub and LeVeque, which subtracts no large sums. */
  void add(Moments other) {
    if (other.count == 0) {
      return;
    }
    int bands = mean.length;
    double share = other.count / (double) (count + other.count);
    double[] step = new double[bands];
    for (int i = 0; i < bands; i++) {
      step[i] = other.mean[i] - mean[i];
      mean[i] += share * step[i];
    }
    for (int i = 0; i < bands; i++) {
      double weighted = count * share * step[i];
      for (int j = i; j < bands; j++) {
        products[i * bands + j] += other.products[i * bands + j] + weighted * step[j];
      }
    }
    count += other.count;
  }

  /**
   * Adds spectra given as a'a, where each row of a is a spectrum less the present mean, then a 1.
   * This is Welford's update for many spectra at once.
   */
  void addDeviations(DoubleMatrix sums) {
    int bands = mean.length;
    count += (long) sums.get(bands, bands);
    double[] total = sums.columnRange(bands, 1).copy().data();
    double[] gram = sums.data();
    for (int i = 0; i < bands; i++) {
      double step = total[i] / count;
      mean[i] += step;
      for (int j = i; j < bands; j++) {
        products[i * bands + j] += gram[i * (bands + 1) + j] - step * total[j];
      }
    }
  }
}
