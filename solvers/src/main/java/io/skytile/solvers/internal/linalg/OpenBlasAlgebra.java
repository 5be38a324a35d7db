package io.skytile.solvers.internal.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;

/** The bundled OpenBLAS, held to one thread, as Spark already runs a task on each core. */
final class OpenBlasAlgebra extends Algebra {
  private static final byte LOWER = 'L';
  private static final byte WITH_VECTORS = 'V';
  private static final byte NO_VECTORS = 'N';
  private static final byte BY_VALUE = 'V';

  private final ThreadLocal<Staging[]> stagings =
      ThreadLocal.withInitial(() -> new Staging[] {new Staging(), new Staging(), new Staging()});

  /** Loads both bindings now, so that neither can fail once work has begun. */
  OpenBlasAlgebra() {
    OpenBlasCore.choose();
    openblas_nolapack.blas_set_num_threads(1);
    openblas.LAPACKE_set_nancheck(0);
  }

  @Override
  public OuterSum outerSum(int order) {
    return new OpenBlasOuterSum(order);
  }

  @Override
  public GramSum gramSum(int columns) {
    return new OpenBlasGramSum(columns);
  }

  @Override
  void gemm(float alpha, FloatMatrix a, FloatMatrix b, float beta, FloatMatrix c) {
    Staging[] staging = stagings.get();
    FloatBuffer result = staging[2].stage(c, beta != 0);
    openblas_nolapack.cblas_sgemm(
        CblasRowMajor,
        order(a.rowMajor()),
        order(b.rowMajor()),
        c.rows(),
        c.columns(),
        a.columns(),
        alpha,
        staging[0].stage(a, true),
        Staging.lead(a),
        staging[1].stage(b, true),
        Staging.lead(b),
        beta,
        result,
        Staging.lead(c));
    Staging.fetch(result, c);
  }

  @Override
  void gemm(double alpha, DoubleMatrix a, DoubleMatrix b, double beta, DoubleMatrix c) {
    Staging[] staging = stagings.get();
    DoubleBuffer result = staging[2].stage(c, beta != 0);
    openblas_nolapack.cblas_dgemm(
        CblasRowMajor,
        order(a.rowMajor()),
        order(b.rowMajor()),
        c.rows(),
        c.columns(),
        a.columns(),
        alpha,
        staging[0].stage(a, true),
        Staging.lead(a),
        staging[1].stage(b, true),
        Staging.lead(b),
        beta,
        result,
        Staging.lead(c));
    Staging.fetch(result, c, false);
  }

  @Override
  void syrk(double alpha, DoubleMatrix a, double beta, DoubleMatrix c) {
    Staging[] staging = stagings.get();
    DoubleBuffer result = staging[2].stage(c, beta != 0);
    openblas_nolapack.cblas_dsyrk(
        CblasRowMajor,
        CblasUpper,
        order(!a.rowMajor()),
        c.rows(),
        a.rows(),
        alpha,
        staging[0].stage(a, true),
        Staging.lead(a),
        beta,
        result,
        Staging.lead(c));
    Staging.fetch(result, c, true);
  }

  /** LAPACK's columns are this package's rows, so eigenvectors need no transposing. */
  @Override
  Eigen syev(DoubleMatrix work, double floor) {
    int n = work.rows();
    double[] values = new double[n];
    if (floor == Double.NEGATIVE_INFINITY) {
      check(
          "dsyevd",
          openblas.LAPACKE_dsyevd(
              openblas.LAPACK_COL_MAJOR, WITH_VECTORS, LOWER, n, work.data(), n, values));
      return descending(values, work.data(), n);
    }
    double ceiling = 0;
    for (double element : work.data()) {
      ceiling = Math.max(ceiling, 2.0 * n * Math.abs(element));
    }
    double[] vectors = new double[n * n];
    int[] found = {0};
    if (floor < ceiling) {
      check(
          "dsyevr",
          openblas.LAPACKE_dsyevr(
              openblas.LAPACK_COL_MAJOR,
              WITH_VECTORS,
              BY_VALUE,
              LOWER,
              n,
              work.data(),
              n,
              floor,
              ceiling,
              0,
              0,
              0,
              found,
              values,
              vectors,
              n,
              new int[2 * n]));
    }
    return descending(values, vectors, found[0]);
  }

  @Override
  double[] syevValues(DoubleMatrix work) {
    int n = work.rows();
    double[] values = new double[n];
    check(
        "dsyevd",
        openblas.LAPACKE_dsyevd(
            openblas.LAPACK_COL_MAJOR, NO_VECTORS, LOWER, n, work.data(), n, values));
    return values;
  }

  @Override
  DoubleMatrix posv(DoubleMatrix work, DoubleMatrix b) {
    int n = work.rows();
    DoubleMatrix columns = b.transposed().copy();
    if (openblas.LAPACKE_dposv(
            openblas.LAPACK_COL_MAJOR, LOWER, n, b.columns(), work.data(), n, columns.data(), n)
        != 0) {
      throw new ArithmeticException("The matrix is not positive definite");
    }
    return columns.transposed().copy();
  }

  private static Eigen descending(double[] ascending, double[] vectors, int count) {
    int n = ascending.length;
    Eigen eigen = new Eigen(new double[count], DoubleMatrix.zeros(count, n));
    for (int i = 0; i < count; i++) {
      eigen.values()[i] = ascending[count - 1 - i];
      System.arraycopy(vectors, (count - 1 - i) * n, eigen.vectors().data(), i * n, n);
    }
    return eigen;
  }

  private static int order(boolean asStored) {
    return asStored ? CblasNoTrans : CblasTrans;
  }

  private static void check(String routine, int info) {
    if (info != 0) {
      throw new ArithmeticException("LAPACK's " + routine + " failed with code " + info);
    }
  }
}
