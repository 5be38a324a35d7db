package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.Serializable;

/** The terms X^i Y^j up to an order, where X and Y run from -1 to 1 over an image. */
record Polynomials(Window image, int order) implements Serializable {
  /** Terms go by their degree, and within it by the power of Y. */
  static int term(int powerOfX, int powerOfY) {
    int degree = powerOfX + powerOfY;
    return degree * (degree + 1) / 2 + powerOfY;
  }

  /** The term that is the product of two. */
  static int product(int first, int second) {
    int powerOfY = powerOfY(first) + powerOfY(second);
    return term(degree(first) + degree(second) - powerOfY, powerOfY);
  }

  private static int degree(int term) {
    int degree = 0;
    while (term(degree + 1, 0) <= term) {
      degree++;
    }
    return degree;
  }

  private static int powerOfY(int term) {
    return term - term(degree(term), 0);
  }

  int count() {
    return term(order + 1, 0);
  }

  double x(int column) {
    return 2.0 * column / image.width() - 1;
  }

  double y(int row) {
    return 2.0 * row / image.height() - 1;
  }

  /** All terms at a pixel. */
  double[] at(int column, int row) {
    double[] terms = new double[count()];
    terms[0] = 1;
    for (int degree = 1; degree <= order; degree++) {
      for (int j = 0; j < degree; j++) {
        terms[term(degree - j, j)] = terms[term(degree - j - 1, j)] * x(column);
      }
      terms[term(0, degree)] = terms[term(0, degree - 1)] * y(row);
    }
    return terms;
  }
}
