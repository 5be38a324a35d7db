package io.skytile.solvers.internal.extract.detect;

import java.io.Serializable;
import java.util.Arrays;

/** The detection filter: weights row by row, of odd width and height. */
public final class FilterKernel implements Serializable {
  public static final FilterKernel NONE = normalised(new double[][] {{1}});
  public static final FilterKernel DEFAULT =
      normalised(new double[][] {{1, 2, 1}, {2, 4, 2}, {1, 2, 1}});

  private static final long serialVersionUID = 1;

  final int width;
  final int height;
  final float[] weights;

  private FilterKernel(int width, int height, float[] weights) {
    this.width = width;
    this.height = height;
    this.weights = weights;
  }

  /** The kernel of these rows, divided by the sum of their magnitudes. */
  public static FilterKernel normalised(double[][] rows) {
    return of(rows, true);
  }

  /** The kernel of these rows as they are. */
  public static FilterKernel plain(double[][] rows) {
    return of(rows, false);
  }

  private static FilterKernel of(double[][] rows, boolean normalise) {
    int width = rows.length == 0 ? 0 : rows[0].length;
    if (Arrays.stream(rows).anyMatch(row -> row.length != width)) {
      throw new IllegalArgumentException("A kernel's rows must be equally long");
    }
    if (width % 2 == 0 || rows.length % 2 == 0) {
      throw new IllegalArgumentException(
          "A kernel's width and height must be odd: " + width + "x" + rows.length);
    }
    double total = 0;
    for (double[] row : rows) {
      for (double weight : row) {
        total += Math.abs(weight);
      }
    }
    if (!(total > 0 && Double.isFinite(total))) {
      throw new IllegalArgumentException("A kernel's weights must be finite and not all 0");
    }
    float[] weights = new float[width * rows.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = (float) (rows[i / width][i % width] / (normalise ? total : 1));
    }
    return new FilterKernel(width, rows.length, weights);
  }

  FilterKernel squared() {
    float[] squares = new float[weights.length];
    for (int i = 0; i < squares.length; i++) {
      squares[i] = weights[i] * weights[i];
    }
    return new FilterKernel(width, height, squares);
  }

  /** The kernel that filters a map of variances: it takes their weighted mean. */
  FilterKernel magnitudes() {
    float[] magnitudes = new float[weights.length];
    for (int i = 0; i < magnitudes.length; i++) {
      magnitudes[i] = Math.abs(weights[i]);
    }
    return new FilterKernel(width, height, magnitudes);
  }

  int haloColumns() {
    return width / 2;
  }

  public int haloRows() {
    return height / 2;
  }

  @Override
  public String toString() {
    return width + "x" + height + Arrays.toString(weights);
  }
}
