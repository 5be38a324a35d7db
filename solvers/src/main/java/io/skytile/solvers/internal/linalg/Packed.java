package io.skytile.solvers.internal.linalg;

/** Sums as they travel from tasks: a symmetric matrix is its upper triangle, row after row. */
public final class Packed {
  private Packed() {}

  public static int length(int order) {
    return Math.toIntExact(order * (order + 1L) / 2);
  }

  /** Takes a compact row-major matrix. */
  public static double[] of(DoubleMatrix matrix) {
    int order = matrix.rows();
    double[] packed = new double[length(order)];
    for (int row = 0, at = 0; row < order; at += order - row, row++) {
      System.arraycopy(matrix.data(), row * order + row, packed, at, order - row);
    }
    return packed;
  }

  /** A matrix of which only the upper triangle is set. */
  public static DoubleMatrix upper(double[] packed) {
    int order = (int) Math.sqrt(2.0 * packed.length);
    DoubleMatrix matrix = DoubleMatrix.zeros(order, order);
    for (int row = 0, at = 0; row < order; at += order - row, row++) {
      System.arraycopy(packed, at, matrix.data(), row * order + row, order - row);
    }
    return matrix;
  }

  /** Changes and returns {@code sum}. */
  public static double[] add(double[] sum, double[] other) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += other[i];
    }
    return sum;
  }
}
