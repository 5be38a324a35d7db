package io.skytile.solvers.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AlgebraTest {
  private final Random random = new Random(1);

  static List<Algebra> both() {
    return List.of(Algebra.get(), Algebra.java());
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  void theBundledLibraryLoads() {
    assertThat(Algebra.fallbackCause()).isEmpty();
    assertThat(Algebra.get()).isInstanceOf(OpenBlasAlgebra.class);
  }

  @ParameterizedTest
  @MethodSource("both")
  void multipliesViewsInEveryOrder(Algebra algebra) {
    for (int[] shape :
        new int[][] {{1, 1, 1}, {5, 1, 3}, {1, 7, 1}, {3, 0, 2}, {0, 2, 3}, {13, 37, 300}}) {
      for (int order = 0; order < 8; order++) {
        DoubleMatrix a = view(shape[0], shape[1], (order & 1) != 0);
        DoubleMatrix b = view(shape[1], shape[2], (order & 2) != 0);
        DoubleMatrix c = view(shape[0], shape[2], (order & 4) != 0);
        double[] expected = expected(2, a, b, 0.5, c).data();
        FloatMatrix single = floats(c);
        algebra.multiply(2f, floats(a), floats(b), 0.5f, single);
        algebra.multiply(2, a, b, 0.5, c);
        assertThat(distance(c.copy().data(), expected)).isLessThan(1e-12);
        assertThat(distance(doubles(single).data(), expected)).isLessThan(1e-4);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("both")
  void gramFillsTheUpperTriangleAndNeverReadsItWhenBetaIsZero(Algebra algebra) {
    for (boolean transposed : new boolean[] {false, true}) {
      DoubleMatrix a = view(20, 270, transposed);
      DoubleMatrix c = DoubleMatrix.zeros(270, 270);
      double[] expected = expected(3, a.transposed(), a, 0, c).data();
      Arrays.fill(c.data(), Double.NaN);
      algebra.gram(1, a, 0, c);
      algebra.gram(2, a, 1, c);

      assertThat(c.get(269, 268)).isNaN();
      assertThat(distance(c.mirrorUpper().data(), expected)).isLessThan(1e-12);
    }
  }

  @ParameterizedTest
  @MethodSource("both")
  void eigenpairsRebuildTheMatrixAndMayBeCutAtAValue(Algebra algebra) {
    DoubleMatrix a = view(12, 30, false);
    DoubleMatrix symmetric = algebra.product(a.transposed(), a);
    Eigen all = algebra.eigen(symmetric);
    Eigen some = algebra.eigenAbove(symmetric, 1e-6);
    assertThat(all.values()).hasSize(30);
    assertThat(some.values()).containsExactly(Arrays.copyOf(all.values(), 12), within(1e-11));
    for (Eigen eigen : List.of(all, some)) {
      DoubleMatrix scaled = eigen.vectors().copy();
      Arrays.setAll(scaled.data(), i -> scaled.data()[i] * eigen.values()[i / 30]);
      assertThat(algebra.product(eigen.vectors().transposed(), scaled).data())
          .containsExactly(symmetric.data(), within(1e-11));
    }
    assertThat(algebra.eigenAbove(symmetric, 1e9).values()).isEmpty();
    assertThat(algebra.eigen(DoubleMatrix.zeros(2, 2)).values()).containsExactly(0, 0);
  }

  @ParameterizedTest
  @MethodSource("both")
  void solvesPositiveSystemsAndRefusesOthers(Algebra algebra) {
    DoubleMatrix a = view(40, 9, false);
    DoubleMatrix positive = algebra.product(a.transposed(), a);
    DoubleMatrix x = view(9, 4, true);
    assertThat(algebra.solve(positive, algebra.product(positive, x)).data())
        .containsExactly(x.copy().data(), within(1e-12));
    assertThatThrownBy(() -> algebra.solve(DoubleMatrix.zeros(9, 9), x))
        .hasMessageContaining("not positive definite");
  }

  @ParameterizedTest
  @MethodSource("both")
  void gramSumAddsBlocksAndStartsAgainOnceDrained(Algebra algebra) {
    for (int columns : new int[] {1, 17, 500}) {
      GramSum sum = algebra.gramSum(columns);
      DoubleMatrix out = DoubleMatrix.zeros(columns, columns);
      for (int rows : new int[] {9, 4, 0}) {
        DoubleMatrix a = view(rows, columns, false);
        sum.add(a.rowRange(0, rows / 2));
        sum.add(a.rowRange(rows / 2, rows - rows / 2));
        sum.drainInto(out);
        assertThat(
                Arrays.stream(expected(1, a.transposed(), a, -1, out.mirrorUpper()).data())
                    .map(Math::abs)
                    .max()
                    .orElseThrow())
            .isLessThan(1e-12);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("both")
  void outerSumStacksItsBlocksAcrossSeveralFolds(Algebra algebra) {
    FloatMatrix single = floats(view(7, 9000, false).copy());
    DoubleMatrix vectors = doubles(single);
    try (OuterSum sum = algebra.outerSum(7)) {
      for (int first = 0; first < 9000; first += 50) {
        sum.add(
            single.rowRange(0, 5).columnRange(first, 50),
            single.rowRange(5, 2).columnRange(first, 50));
      }
      assertThat(Packed.upper(sum.finish()).mirrorUpper().data())
          .containsExactly(
              expected(1, vectors, vectors.transposed(), 0, DoubleMatrix.zeros(7, 7)).data(),
              within(2e-3));
    }
  }

  /** AssertJ's own comparison of arrays takes quadratic time. */
  private static double distance(double[] found, double[] expected) {
    assertThat(found).hasSameSizeAs(expected);
    double distance = 0;
    for (int i = 0; i < found.length; i++) {
      distance = Math.max(distance, Math.abs(found[i] - expected[i]));
    }
    return distance;
  }

  private DoubleMatrix view(int rows, int columns, boolean transposed) {
    if (transposed) {
      return view(columns, rows, false).transposed();
    }
    double[] data = random.doubles((rows + 2L) * (columns + 3), -1, 1).toArray();
    return DoubleMatrix.of(data, rows + 2, columns + 3).rowRange(1, rows).columnRange(2, columns);
  }

  private static FloatMatrix floats(DoubleMatrix m) {
    float[] data = new float[m.data().length];
    for (int i = 0; i < data.length; i++) {
      data[i] = (float) m.data()[i];
    }
    return new FloatMatrix(data, m.offset(), m.rows(), m.columns(), m.rowStep(), m.columnStep());
  }

  private static DoubleMatrix doubles(FloatMatrix m) {
    DoubleMatrix copy = DoubleMatrix.zeros(m.rows(), m.columns());
    Arrays.setAll(copy.data(), i -> m.get(i / m.columns(), i % m.columns()));
    return copy;
  }

  private static DoubleMatrix expected(
      double alpha, DoubleMatrix a, DoubleMatrix b, double beta, DoubleMatrix c) {
    DoubleMatrix result = c.copy();
    for (int i = 0; i < c.rows(); i++) {
      for (int j = 0; j < c.columns(); j++) {
        double sum = 0;
        for (int k = 0; k < a.columns(); k++) {
          sum += a.get(i, k) * b.get(k, j);
        }
        result.set(i, j, alpha * sum + beta * c.get(i, j));
      }
    }
    return result;
  }
}
