package io.skytile.solvers.internal.scdl;

import java.io.Serializable;

/**
 * The constants of the iterations.
 *
 * @param threshold of the soft thresholding
 * @param rate the share of a full step that the multipliers take
 * @param sign of the coupling multiplier in the low side's equation
 */
record Admm(float threshold, float rate, float sign) implements Serializable {
  /** The penalty that ties a code to its sparse copy. */
  static final float C = 0.4f;

  /** The penalty that ties the two sides' codes together. */
  static final float C3 = 0.8f;

  static final float TOTAL = C + C3;

  static Admm training(Method method, double lambda) {
    return method == Method.PUBLISHED
        ? new Admm((float) (lambda / 2), 0.01f, -1)
        : new Admm(codingThreshold(lambda), 1, 1);
  }

  static float codingThreshold(double lambda) {
    return (float) (lambda / (2 * C));
  }
}
