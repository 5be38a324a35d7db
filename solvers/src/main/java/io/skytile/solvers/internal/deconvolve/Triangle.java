package io.skytile.solvers.internal.deconvolve;

import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.io.Serializable;

/** The upper half of a symmetric matrix, row after row. */
record Triangle(int order, double[] values) implements Serializable {
  static long bytes(int order) {
    return order * (order + 1L) / 2 * Double.BYTES;
  }

  /** Takes a compact row-major matrix. */
  static Triangle of(DoubleMatrix matrix) {
    int order = matrix.rows();
    double[] values = new double[(int) (bytes(order) / Double.BYTES)];
    for (int row = 0, at = 0; row < order; at += order - row, row++) {
      System.arraycopy(matrix.data(), row * order + row, values, at, order - row);
    }
    return new Triangle(order, values);
  }

  /** A matrix of which only the upper triangle is set. */
  DoubleMatrix toMatrix() {
    DoubleMatrix matrix = DoubleMatrix.zeros(order, order);
    for (int row = 0, at = 0; row < order; at += order - row, row++) {
      System.arraycopy(values, at, matrix.data(), row * order + row, order - row);
    }
    return matrix;
  }

  /** Changes and returns this triangle. */
  Triangle add(Triangle other) {
    for (int i = 0; i < values.length; i++) {
      values[i] += other.values[i];
    }
    return this;
  }
}
