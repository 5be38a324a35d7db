package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.ops.kernel.Taps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Alard and Lupton's functions, of which a kernel is a sum: three Gaussians times powers of u and
 * v. Only the first carries flux. An instance holds buffers, and is not thread-safe.
 */
final class Basis {
  static final int RADIUS = 10;
  static final int SIDE = 2 * RADIUS + 1;
  static final int COUNT = 49;

  /** A stamp's columns are the functions applied to the reference, then 1, X, Y and the science. */
  static final int COLUMNS = COUNT + 4;

  private static final double[] SIGMAS = {0.7, 1.5, 3};
  private static final int[] DEGREES = {6, 4, 2};
  private static final int AREA = Stamp.SIDE * Stamp.SIDE;
  private static final int[] ALONG = IntStream.range(0, SIDE).toArray();
  private static final int[] DOWN = IntStream.range(0, SIDE).map(v -> v * Stamp.SIDE).toArray();

  /** A product of two profiles, from which the first function is taken if it has flux to lose. */
  private record Term(double[] across, double[] down, boolean losesFlux) {}

  private static final List<Term> TERMS = terms();

  /** Each function's values, row by row. */
  private static final double[][] VALUES = values();

  private final Algebra algebra;
  private final double[] outer = new double[Stamp.OUTER_SIDE * Stamp.OUTER_SIDE];
  private final double[] blurredRows = new double[Stamp.OUTER_SIDE * Stamp.SIDE];
  private final double[] columns = new double[COLUMNS * AREA];

  Basis(Algebra algebra) {
    this.algebra = algebra;
  }

  private static List<Term> terms() {
    List<Term> terms = new ArrayList<>();
    for (int width = 0; width < SIGMAS.length; width++) {
      for (int i = 0; i <= DEGREES[width]; i++) {
        double[] across = profile(SIGMAS[width], i);
        for (int j = 0; i + j <= DEGREES[width]; j++) {
          boolean even = i % 2 == 0 && j % 2 == 0;
          terms.add(new Term(across, profile(SIGMAS[width], j), even && !terms.isEmpty()));
        }
      }
    }
    return terms;
  }

  /** An even one has the sum 1. */
  private static double[] profile(double sigma, int power) {
    double[] values = new double[SIDE];
    Arrays.setAll(
        values,
        i ->
            StrictMath.pow(i - RADIUS, power)
                * StrictMath.exp(-(i - RADIUS) * (i - RADIUS) / (2 * sigma * sigma)));
    double sum = Arrays.stream(values).map(Math::abs).sum();
    return Arrays.stream(values).map(value -> value / sum).toArray();
  }

  private static double[][] values() {
    double[][] values = new double[COUNT][SIDE * SIDE];
    for (int n = 0; n < COUNT; n++) {
      Term term = TERMS.get(n);
      Arrays.setAll(
          values[n],
          i ->
              term.across()[i % SIDE] * term.down()[i / SIDE]
                  - (term.losesFlux() ? values[0][i] : 0));
    }
    return values;
  }

  /** Adds a multiple of one function to a kernel. */
  static void add(int function, double factor, double[] kernel) {
    double[] values = VALUES[function];
    for (int i = 0; i < values.length; i++) {
      kernel[i] += factor * values[i];
    }
  }

  /** The products of a stamp's columns with each other. */
  DoubleMatrix products(Stamp stamp, Polynomials place) {
    float[] pixels = stamp.reference().pixels();
    for (int i = 0; i < outer.length; i++) {
      outer[i] = pixels[i];
    }
    for (int n = 0; n < COUNT; n++) {
      convolve(n);
    }
    for (int v = -Stamp.RADIUS, i = COUNT * AREA; v <= Stamp.RADIUS; v++) {
      for (int u = -Stamp.RADIUS; u <= Stamp.RADIUS; u++, i++) {
        columns[i] = 1;
        columns[i + AREA] = place.x(stamp.x() + u);
        columns[i + 2 * AREA] = place.y(stamp.y() + v);
        columns[i + 3 * AREA] = stamp.science().at(u, v);
      }
    }
    DoubleMatrix products = DoubleMatrix.zeros(COLUMNS, COLUMNS);
    algebra.gram(1, DoubleMatrix.of(columns, COLUMNS, AREA).transposed(), 0, products);
    return products.mirrorUpper();
  }

  /** Functions that follow each other share the pass along the rows. */
  private void convolve(int n) {
    Term term = TERMS.get(n);
    if (n == 0 || term.across() != TERMS.get(n - 1).across()) {
      for (int row = 0; row < Stamp.OUTER_SIDE; row++) {
        int from = row * Stamp.OUTER_SIDE;
        Taps.sum(outer, from, ALONG, term.across(), blurredRows, row * Stamp.SIDE, Stamp.SIDE);
      }
    }
    Taps.sum(blurredRows, 0, DOWN, term.down(), columns, n * AREA, AREA);
    for (int i = 0; term.losesFlux() && i < AREA; i++) {
      columns[n * AREA + i] -= columns[i];
    }
  }
}
