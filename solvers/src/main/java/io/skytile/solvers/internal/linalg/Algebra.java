package io.skytile.solvers.internal.linalg;

import java.util.Arrays;
import java.util.Optional;

/**
 * Dense linear algebra on the calling thread. Any number of threads may share an instance. A result
 * must not overlap an operand, and where {@code beta} is 0 its old content is not read.
 */
public abstract sealed class Algebra permits OpenBlasAlgebra, JavaAlgebra {
  /** OpenBLAS, unless it cannot load or -Dskytile.algebra=java is set. The first call loads it. */
  public static Algebra get() {
    return Choice.MADE.algebra();
  }

  /** Why {@link #get} is not OpenBLAS, if it is not. */
  public static Optional<String> fallbackCause() {
    return Choice.MADE.fallbackCause();
  }

  /** The Java path, whatever else is at hand. */
  public static Algebra java() {
    return new JavaAlgebra();
  }

  /** c = alpha a b + beta c. */
  public final void multiply(float alpha, FloatMatrix a, FloatMatrix b, float beta, FloatMatrix c) {
    require(a.columns() == b.rows() && a.rows() == c.rows() && b.columns() == c.columns());
    if (c.rowMajor()) {
      gemm(alpha, a, b, beta, c);
    } else {
      gemm(alpha, b.transposed(), a.transposed(), beta, c.transposed());
    }
  }

  /** c = alpha a b + beta c. */
  public final void multiply(
      double alpha, DoubleMatrix a, DoubleMatrix b, double beta, DoubleMatrix c) {
    require(a.columns() == b.rows() && a.rows() == c.rows() && b.columns() == c.columns());
    if (c.rowMajor()) {
      gemm(alpha, a, b, beta, c);
    } else {
      gemm(alpha, b.transposed(), a.transposed(), beta, c.transposed());
    }
  }

  /** a b, in a new matrix. */
  public final DoubleMatrix product(DoubleMatrix a, DoubleMatrix b) {
    DoubleMatrix c = DoubleMatrix.zeros(a.rows(), b.columns());
    multiply(1, a, b, 0, c);
    return c;
  }

  /** c = alpha a'a + beta c, in the upper triangle alone. */
  public final void gram(double alpha, DoubleMatrix a, double beta, DoubleMatrix c) {
    require(c.rowMajor() && c.rows() == a.columns() && c.columns() == a.columns());
    syrk(alpha, a, beta, c);
  }

  /** An empty sum over vectors of that length. Close it. */
  public abstract OuterSum outerSum(int order);

  /** An empty sum of a'a over blocks with so many columns, for one thread. */
  public abstract GramSum gramSum(int columns);

  /** All eigenpairs of a symmetric matrix, of which only the upper triangle is read. */
  public final Eigen eigen(DoubleMatrix symmetric) {
    return eigenAbove(symmetric, Double.NEGATIVE_INFINITY);
  }

  /** As {@link #eigen}, but only the pairs whose value exceeds {@code floor}; that is faster. */
  public final Eigen eigenAbove(DoubleMatrix symmetric, double floor) {
    DoubleMatrix work = finiteCopy(symmetric);
    return work.rows() == 0 ? new Eigen(new double[0], work) : syev(work, floor);
  }

  /** The eigenvalues alone, in no particular order; faster still. */
  public final double[] eigenvalues(DoubleMatrix symmetric) {
    DoubleMatrix work = finiteCopy(symmetric);
    return work.rows() == 0 ? new double[0] : syevValues(work);
  }

  /**
   * The x of {@code positive x = b}, reading only the upper triangle of {@code positive}.
   *
   * @throws ArithmeticException if that matrix is not positive definite
   */
  public final DoubleMatrix solve(DoubleMatrix positive, DoubleMatrix b) {
    require(positive.rows() == b.rows());
    DoubleMatrix work = finiteCopy(positive);
    return b.rows() == 0 || b.columns() == 0 ? b.copy() : posv(work, b);
  }

  /** {@code c} is row-major. */
  abstract void gemm(float alpha, FloatMatrix a, FloatMatrix b, float beta, FloatMatrix c);

  abstract void gemm(double alpha, DoubleMatrix a, DoubleMatrix b, double beta, DoubleMatrix c);

  abstract void syrk(double alpha, DoubleMatrix a, double beta, DoubleMatrix c);

  /** {@code work} is whole, compact and free to overwrite. */
  abstract Eigen syev(DoubleMatrix work, double floor);

  abstract double[] syevValues(DoubleMatrix work);

  abstract DoubleMatrix posv(DoubleMatrix work, DoubleMatrix b);

  private static DoubleMatrix finiteCopy(DoubleMatrix symmetric) {
    require(symmetric.rows() == symmetric.columns());
    DoubleMatrix copy = symmetric.copy().mirrorUpper();
    if (!Arrays.stream(copy.data()).allMatch(Double::isFinite)) {
      throw new ArithmeticException("The matrix holds a value that is not finite");
    }
    return copy;
  }

  private static void require(boolean shapesFit) {
    if (!shapesFit) {
      throw new IllegalArgumentException("The shapes of the matrices do not fit");
    }
  }

  private record Choice(Algebra algebra, Optional<String> fallbackCause) {
    static final Choice MADE = make();

    private static Choice make() {
      if ("java".equals(System.getProperty("skytile.algebra"))) {
        return new Choice(java(), Optional.of("-Dskytile.algebra=java is set"));
      }
      try {
        return new Choice(new OpenBlasAlgebra(), Optional.empty());
      } catch (LinkageError | RuntimeException failure) {
        String cause = failure.toString().lines().findFirst().orElse("");
        return new Choice(java(), Optional.of("OpenBLAS cannot load: " + cause));
      }
    }
  }
}
