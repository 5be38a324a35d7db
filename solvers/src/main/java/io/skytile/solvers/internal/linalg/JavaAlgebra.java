package io.skytile.solvers.internal.linalg;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;

/** The path for machines on which OpenBLAS cannot load. */
final class JavaAlgebra extends Algebra {
  /** Columns at a time. Each row of a panel is its own array, which lets the JIT vectorise. */
  private static final int PANEL = 256;

  @Override
  public OuterSum outerSum(int order) {
    return new JavaOuterSum(order);
  }

  @Override
  public GramSum gramSum(int columns) {
    DoubleMatrix sum = DoubleMatrix.zeros(columns, columns);
    return new GramSum() {
      @Override
      public void add(DoubleMatrix block) {
        gram(1, block, 1, sum);
      }

      @Override
      public void drainInto(DoubleMatrix out) {
        for (int i = 0; i < columns; i++) {
          for (int j = i; j < columns; j++) {
            out.set(i, j, sum.get(i, j));
          }
        }
        Arrays.fill(sum.data(), 0);
      }
    };
  }

  @Override
  void gemm(float alpha, FloatMatrix a, FloatMatrix b, float beta, FloatMatrix c) {
    accumulate(alpha, a, b, beta, c, false);
  }

  @Override
  void gemm(double alpha, DoubleMatrix a, DoubleMatrix b, double beta, DoubleMatrix c) {
    accumulate(alpha, a, b, beta, c, false);
  }

  @Override
  void syrk(double alpha, DoubleMatrix a, double beta, DoubleMatrix c) {
    accumulate(alpha, a.transposed(), a, beta, c, true);
  }

  @Override
  Eigen syev(DoubleMatrix work, double floor) {
    // Commons Math's thresholds are absolute; a power of two rescales without rounding.
    double largest = Arrays.stream(work.data()).map(Math::abs).max().orElse(0);
    double scale = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest));
    EigenDecomposition solved = new EigenDecomposition(real(work).scalarMultiply(1 / scale));
    double[] values =
        Arrays.stream(solved.getRealEigenvalues())
            .map(v -> v * scale)
            .filter(v -> v > floor)
            .toArray();
    int n = work.rows();
    DoubleMatrix vectors = DoubleMatrix.zeros(values.length, n);
    for (int i = 0; i < values.length; i++) {
      System.arraycopy(solved.getEigenvector(i).toArray(), 0, vectors.data(), i * n, n);
    }
    return new Eigen(values, vectors);
  }

  @Override
  double[] syevValues(DoubleMatrix work) {
    return syev(work, Double.NEGATIVE_INFINITY).values();
  }

  @Override
  DoubleMatrix posv(DoubleMatrix work, DoubleMatrix b) {
    try {
      RealMatrix x = new CholeskyDecomposition(real(work), 0, 0).getSolver().solve(real(b));
      double[] values = Arrays.stream(x.getData()).flatMapToDouble(Arrays::stream).toArray();
      return DoubleMatrix.of(values, b.rows(), b.columns());
    } catch (NonPositiveDefiniteMatrixException indefinite) {
      throw new ArithmeticException("The matrix is not positive definite");
    }
  }

  private static RealMatrix real(DoubleMatrix m) {
    double[][] rows = new double[m.rows()][m.columns()];
    for (int i = 0; i < m.rows(); i++) {
      int row = i;
      Arrays.setAll(rows[i], j -> m.get(row, j));
    }
    return new Array2DRowRealMatrix(rows, false);
  }

  /** c = alpha a b + beta c, in all of c or its upper triangle. */
  static void accumulate(
      float alpha, FloatMatrix a, FloatMatrix b, float beta, FloatMatrix c, boolean upper) {
    int depth = a.columns();
    for (int left = 0; left < c.columns(); left += PANEL) {
      int width = Math.min(PANEL, c.columns() - left);
      float[][] panel = new float[depth][width];
      for (int k = 0; k < depth; k++) {
        for (int j = 0; j < width; j++) {
          panel[k][j] = b.get(k, left + j);
        }
      }
      float[] sums = new float[width];
      for (int i = 0; i < c.rows() && !(upper && i >= left + width); i++) {
        Arrays.fill(sums, 0);
        for (int k = 0; k < depth; k++) {
          addScaled(a.get(i, k), panel[k], sums);
        }
        for (int j = upper ? Math.max(i, left) : left; j < left + width; j++) {
          c.set(i, j, alpha * sums[j - left] + (beta == 0 ? 0 : beta * c.get(i, j)));
        }
      }
    }
  }

  private static void addScaled(float factor, float[] row, float[] sums) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += factor * row[j];
    }
  }

  private static void accumulate(
      double alpha, DoubleMatrix a, DoubleMatrix b, double beta, DoubleMatrix c, boolean upper) {
    int depth = a.columns();
    for (int left = 0; left < c.columns(); left += PANEL) {
      int width = Math.min(PANEL, c.columns() - left);
      double[][] panel = new double[depth][width];
      for (int k = 0; k < depth; k++) {
        for (int j = 0; j < width; j++) {
          panel[k][j] = b.get(k, left + j);
        }
      }
      double[] sums = new double[width];
      for (int i = 0; i < c.rows() && !(upper && i >= left + width); i++) {
        Arrays.fill(sums, 0);
        for (int k = 0; k < depth; k++) {
          addScaled(a.get(i, k), panel[k], sums);
        }
        for (int j = upper ? Math.max(i, left) : left; j < left + width; j++) {
          c.set(i, j, alpha * sums[j - left] + (beta == 0 ? 0 : beta * c.get(i, j)));
        }
      }
    }
  }

  private static void addScaled(double factor, double[] row, double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += factor * row[j];
    }
  }
}
