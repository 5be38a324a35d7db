package io.skytile.solvers.internal.pca;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.linalg.Eigen;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A transform of spectra: score k is {@code components[k] . ((x - mean) / scale)}, and x is rebuilt
 * as {@code mean + scale * sum(score[k] * inverse[k])}.
 *
 * @param scale each band's standard deviation if they are standardised, else ones
 * @param eigenvalues the variances of all scores, also of those that are not kept, descending
 */
record Axes(
    double[] mean,
    double[] scale,
    double[] eigenvalues,
    DoubleMatrix components,
    DoubleMatrix inverse)
    implements Serializable {
  /** Variances below this share of the largest are rounding error. */
  private static final double NEGLIGIBLE = 1e-13;

  /** Elements this close in size tie for deciding a sign, whatever the order of summation. */
  private static final double TIE = 1e-6;

  static Axes principal(Moments spectra, boolean standardize, Algebra algebra) {
    DoubleMatrix covariance = spectra.covariance();
    double[] scale = standardize ? deviations(covariance) : ones(covariance.rows());
    Eigen eigen = algebra.eigen(divided(covariance, scale));
    double[] values = Arrays.stream(eigen.values()).map(value -> Math.max(0, value)).toArray();
    return signed(spectra.mean(), scale, values, eigen.vectors(), eigen.vectors().copy());
  }

  /**
   * Scores with unit noise, in descending order of variance. The spectra are whitened, not the
   * noise, so that directions in which nothing varies can be set aside; they come last.
   */
  static Axes minimumNoise(
      Moments spectra, Moments differences, boolean standardize, Algebra algebra) {
    DoubleMatrix covariance = spectra.covariance();
    int n = covariance.rows();
    double[] deviations = deviations(covariance);
    Eigen total = algebra.eigen(divided(covariance, deviations));
    double[] variances = total.values();
    int rank = (int) Arrays.stream(variances).filter(v -> v > NEGLIGIBLE * variances[0]).count();
    DoubleMatrix whitening = total.vectors().rowRange(0, rank).copy();
    DoubleMatrix colouring = whitening.copy();
    for (int k = 0; k < rank; k++) {
      scaleRow(whitening, k, 1 / Math.sqrt(variances[k]));
      scaleRow(colouring, k, Math.sqrt(variances[k]));
    }
    // A difference holds the noise of two pixels. Negating puts the least noise first.
    DoubleMatrix half = algebra.product(whitening, divided(differences.covariance(), deviations));
    DoubleMatrix negatedNoise = DoubleMatrix.zeros(rank, rank);
    algebra.multiply(-0.5, half, whitening.transposed(), 0, negatedNoise);
    Eigen fractions = algebra.eigen(negatedNoise);

    DoubleMatrix components = total.vectors().copy();
    DoubleMatrix inverse = total.vectors().copy();
    algebra.multiply(1, fractions.vectors(), whitening, 0, components.rowRange(0, rank));
    algebra.multiply(1, fractions.vectors(), colouring, 0, inverse.rowRange(0, rank));
    double[] values = new double[n];
    for (int k = 0; k < rank; k++) {
      values[k] = 1 / Math.max(-fractions.values()[k], NEGLIGIBLE);
      scaleRow(components, k, Math.sqrt(values[k]));
      scaleRow(inverse, k, 1 / Math.sqrt(values[k]));
    }
    for (int b = 0; !standardize && b < n; b++) {
      scaleRow(components.transposed(), b, 1 / deviations[b]);
      scaleRow(inverse.transposed(), b, deviations[b]);
    }
    return signed(spectra.mean(), standardize ? deviations : ones(n), values, components, inverse);
  }

  static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  int kept() {
    return components.rows();
  }

  Axes keeping(int count) {
    return new Axes(
        mean,
        scale,
        eigenvalues,
        components.rowRange(0, count).copy(),
        inverse.rowRange(0, count).copy());
  }

  /** The share of the variance in components {@code from} up to {@code to}; 0 if there is none. */
  double share(int from, int to) {
    double total = Arrays.stream(eigenvalues).sum();
    return total == 0 ? 0 : Arrays.stream(eigenvalues, from, to).sum() / total;
  }

  /** The fewest components that hold that share of the variance. */
  int countFor(double wanted) {
    int count = 1;
    while (count < eigenvalues.length && eigenvalues[count] > 0 && share(0, count) < wanted) {
      count++;
    }
    return count;
  }

  /** A score's standard deviation; 0 if that is rounding error. */
  double deviation(int component) {
    double value = eigenvalues[component];
    return value > NEGLIGIBLE * eigenvalues[0] ? Math.sqrt(value) : 0;
  }

  /** Makes each component's largest element positive: the first one, if several tie. */
  private static Axes signed(
      double[] mean,
      double[] scale,
      double[] values,
      DoubleMatrix components,
      DoubleMatrix inverse) {
    for (int k = 0; k < components.rows(); k++) {
      double[] row = components.rowRange(k, 1).copy().data();
      double least = (1 - TIE) * Arrays.stream(row).map(Math::abs).max().orElse(0);
      if (Arrays.stream(row).filter(element -> Math.abs(element) >= least).findFirst().orElse(0)
          < 0) {
        scaleRow(components, k, -1);
        scaleRow(inverse, k, -1);
      }
    }
    return new Axes(mean, scale, values, components, inverse);
  }

  /** A constant band gets 1, and so stays at zero once centred. */
  private static double[] deviations(DoubleMatrix covariance) {
    double[] deviations = new double[covariance.rows()];
    Arrays.setAll(deviations, b -> covariance.get(b, b) > 0 ? Math.sqrt(covariance.get(b, b)) : 1);
    return deviations;
  }

  private static DoubleMatrix divided(DoubleMatrix covariance, double[] scale) {
    int n = scale.length;
    DoubleMatrix result = DoubleMatrix.zeros(n, n);
    Arrays.setAll(result.data(), i -> covariance.get(i / n, i % n) / scale[i / n] / scale[i % n]);
    return result;
  }

  private static void scaleRow(DoubleMatrix matrix, int row, double factor) {
    for (int j = 0; j < matrix.columns(); j++) {
      matrix.set(row, j, factor * matrix.get(row, j));
    }
  }
}
