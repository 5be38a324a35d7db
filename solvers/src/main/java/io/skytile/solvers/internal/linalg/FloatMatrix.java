package io.skytile.solvers.internal.linalg;

import java.io.Serializable;
import java.util.Objects;

/**
 * A view of an array as a matrix. Element (i, j) is at {@code offset + i * rowStep + j *
 * columnStep}, and one of the two steps is 1. Views share their array.
 */
public record FloatMatrix(
    float[] data, int offset, int rows, int columns, int rowStep, int columnStep)
    implements Serializable {
  public FloatMatrix {
    DoubleMatrix.checkView(data.length, offset, rows, columns, rowStep, columnStep);
  }

  public static FloatMatrix zeros(int rows, int columns) {
    return of(new float[Math.multiplyExact(rows, columns)], rows, columns);
  }

  /** The start of the array, row after row. */
  public static FloatMatrix of(float[] data, int rows, int columns) {
    return new FloatMatrix(data, 0, rows, columns, columns, 1);
  }

  public float get(int row, int column) {
    return data[offset + row * rowStep + column * columnStep];
  }

  public void set(int row, int column, float value) {
    data[offset + row * rowStep + column * columnStep] = value;
  }

  public FloatMatrix transposed() {
    return new FloatMatrix(data, offset, columns, rows, columnStep, rowStep);
  }

  public FloatMatrix rowRange(int first, int count) {
    Objects.checkFromIndexSize(first, count, rows);
    return new FloatMatrix(data, offset + first * rowStep, count, columns, rowStep, columnStep);
  }

  public FloatMatrix columnRange(int first, int count) {
    return transposed().rowRange(first, count).transposed();
  }

  /** Whether the elements of a row are neighbours in the array; if not, those of a column are. */
  boolean rowMajor() {
    return columnStep == 1;
  }
}
