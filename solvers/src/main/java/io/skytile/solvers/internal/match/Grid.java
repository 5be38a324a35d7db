package io.skytile.solvers.internal.match;

import java.util.Arrays;

/** A complex array with sides that are powers of two, and the Fourier transform of its columns. */
final class Grid {
  /** Keeps the rows from competing for the same cache sets. */
  private static final int PADDING = 8;

  private static final int TRANSPOSE_SIDE = 8;

  final int columns;
  final int rows;
  final int stride;
  final double[] re;
  final double[] im;
  private final double[] cos;
  private final double[] sin;

  Grid(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    stride = columns + PADDING;
    re = new double[stride * rows];
    im = new double[stride * rows];
    cos = new double[rows / 2];
    sin = new double[rows / 2];
    Arrays.setAll(cos, i -> Math.cos(2 * Math.PI * i / rows));
    Arrays.setAll(sin, i -> Math.sin(2 * Math.PI * i / rows));
  }

  /** Leaves the frequencies in bit-reversed order, which a product of spectra does not mind. */
  void forward() {
    forward(0, rows);
  }

  /** Undoes {@link #forward}, but for a factor of {@link #rows}. */
  void inverse() {
    inverse(0, rows);
  }

  void transposeInto(Grid other) {
    transpose(re, other.re, other.stride);
    transpose(im, other.im, other.stride);
  }

  void multiplyByConjugate(Grid other) {
    for (int i = 0; i < re.length; i++) {
      double real = re[i] * other.re[i] + im[i] * other.im[i];
      im[i] = im[i] * other.re[i] - re[i] * other.im[i];
      re[i] = real;
    }
  }

  private void forward(int top, int length) {
    int half = length / 2;
    for (int i = 0; i < half; i++) {
      int turn = i * (rows / length);
      int row = (top + i) * stride;
      Butterflies.split(re, im, row, row + half * stride, columns, cos[turn], -sin[turn]);
    }
    if (half > 1) {
      forward(top, half);
      forward(top + half, half);
    }
  }

  private void inverse(int top, int length) {
    int half = length / 2;
    if (half > 1) {
      inverse(top, half);
      inverse(top + half, half);
    }
    for (int i = 0; i < half; i++) {
      int turn = i * (rows / length);
      int row = (top + i) * stride;
      Butterflies.join(re, im, row, row + half * stride, columns, cos[turn], sin[turn]);
    }
  }

  private void transpose(double[] from, double[] to, int toStride) {
    for (int top = 0; top < rows; top += TRANSPOSE_SIDE) {
      for (int x = 0; x < columns; x++) {
        for (int y = 0; y < TRANSPOSE_SIDE; y++) {
          to[x * toStride + top + y] = from[(top + y) * stride + x];
        }
      }
    }
  }
}
