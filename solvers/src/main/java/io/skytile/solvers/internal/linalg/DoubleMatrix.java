package io.skytile.solvers.internal.linalg;

import java.io.Serializable;
import java.util.Objects;

/**
 * A view of an array as a matrix. Element (i, j) is at {@code offset + i * rowStep + j *
 * columnStep}, and one of the two steps is 1. Views share their array.
 */
public record DoubleMatrix(
    double[] data, int offset, int rows, int columns, int rowStep, int columnStep)
    implements Serializable {
  private static final int MIRROR_STRIP = 32;

  public DoubleMatrix {
    checkView(data.length, offset, rows, columns, rowStep, columnStep);
  }

  static void checkView(
      int length, int offset, int rows, int columns, int rowStep, int columnStep) {
    if (rows < 0
        || columns < 0
        || rowStep < 0
        || columnStep < 0
        || (rowStep != 1 && columnStep != 1)) {
      throw new IllegalArgumentException(
          "Not a matrix: %d x %d with steps %d and %d"
              .formatted(rows, columns, rowStep, columnStep));
    }
    if (rows > 0 && columns > 0) {
      long span = (rows - 1L) * rowStep + (columns - 1L) * columnStep + 1;
      Objects.checkFromIndexSize(offset, span, length);
    }
  }

  public static DoubleMatrix zeros(int rows, int columns) {
    return of(new double[Math.multiplyExact(rows, columns)], rows, columns);
  }

  /** The start of the array, row after row. */
  public static DoubleMatrix of(double[] data, int rows, int columns) {
    return new DoubleMatrix(data, 0, rows, columns, columns, 1);
  }

  public double get(int row, int column) {
    return data[offset + row * rowStep + column * columnStep];
  }

  public void set(int row, int column, double value) {
    data[offset + row * rowStep + column * columnStep] = value;
  }

  public DoubleMatrix transposed() {
    return new DoubleMatrix(data, offset, columns, rows, columnStep, rowStep);
  }

  public DoubleMatrix rowRange(int first, int count) {
    Objects.checkFromIndexSize(first, count, rows);
    return new DoubleMatrix(data, offset + first * rowStep, count, columns, rowStep, columnStep);
  }

  public DoubleMatrix columnRange(int first, int count) {
    return transposed().rowRange(first, count).transposed();
  }

  /** A copy with an array of its own, row after row. */
  public DoubleMatrix copy() {
    DoubleMatrix copy = zeros(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        copy.data[i * columns + j] = get(i, j);
      }
    }
    return copy;
  }

  /** Copies the upper triangle of a square matrix onto the lower. */
  public DoubleMatrix mirrorUpper() {
    // A strip of columns at a time keeps the rows that are read in cache.
    for (int left = 0; left < rows; left += MIRROR_STRIP) {
      for (int i = left + 1; i < rows; i++) {
        for (int j = left; j < Math.min(i, left + MIRROR_STRIP); j++) {
          set(i, j, get(j, i));
        }
      }
    }
    return this;
  }

  /** Whether the elements of a row are neighbours in the array; if not, those of a column are. */
  boolean rowMajor() {
    return columnStep == 1;
  }
}
