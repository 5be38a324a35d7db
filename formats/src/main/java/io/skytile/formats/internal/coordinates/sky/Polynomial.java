package io.skytile.formats.internal.coordinates.sky;

import java.util.function.DoubleUnaryOperator;

/** Polynomials of one variable, by their coefficients from the constant upwards. */
final class Polynomial {
  private static final int HALVINGS = 60;

  private Polynomial() {}

  static double value(double[] coefficients, double x) {
    double sum = 0;
    for (int power = coefficients.length - 1; power >= 0; power--) {
      sum = sum * x + coefficients[power];
    }
    return sum;
  }

  static double slope(double[] coefficients, double x) {
    double sum = 0;
    for (int power = coefficients.length - 1; power >= 1; power--) {
      sum = sum * x + power * coefficients[power];
    }
    return sum;
  }

  /** Where a function that rises from {@code low} to {@code high} reaches a value. */
  static double reach(DoubleUnaryOperator rising, double value, double low, double high) {
    double below = low;
    double above = high;
    for (int step = 0; step < HALVINGS; step++) {
      double middle = (below + above) / 2;
      if (rising.applyAsDouble(middle) < value) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return (below + above) / 2;
  }
}
