package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.linalg.Eigen;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.util.Arrays;

/**
 * A {@link Stencil} whose weights are a sum of terms, each a row times a column. A PSF needs two or
 * three, so a pass along the rows and one down the columns cost far less than its square. Not
 * thread-safe.
 */
final class SeparatedStencil {
  /** The terms that are left out hold at most this share of the squared weights. */
  private static final double LOST_POWER = 5e-5;

  private static final int ROWS = Stencil.ROWS;
  private static final int COLUMNS = Sheet.SPARE_COLUMNS;

  private final int radius;
  private final int[] along;

  /** The rows of three terms in each, since the stencil's kernel makes three sums at once. */
  private final float[][] rowTaps;

  private final int[] down;
  private final float[] columnTaps;

  /** The first pass over a few columns: for each row of pixels, a row for each term. */
  private final float[] rowSums;

  private final int stride;

  SeparatedStencil(Square weights) {
    radius = weights.radius();
    int side = 2 * radius + 1;
    DoubleMatrix square = DoubleMatrix.zeros(side, side);
    Arrays.setAll(square.data(), i -> weights.at(i % side - radius, i / side - radius));
    Algebra algebra = Algebra.java();
    Eigen rows = algebra.eigen(algebra.product(square.transposed(), square));
    DoubleMatrix columns = algebra.product(square, rows.vectors().transposed());
    int terms = termsNeeded(rows.values());
    rowTaps = new float[(terms + ROWS - 1) / ROWS][ROWS * side];
    columnTaps = new float[(side + 2 * (ROWS - 1)) * terms];
    for (int term = 0; term < terms; term++) {
      for (int i = 0; i < side; i++) {
        rowTaps[term / ROWS][(ROWS - 1 - term % ROWS) * side + i] =
            (float) rows.vectors().get(term, i);
        columnTaps[(ROWS - 1 + i) * terms + term] = (float) columns.get(i, term);
      }
    }
    stride = rowTaps.length * ROWS * COLUMNS;
    rowSums = new float[(Strips.HEIGHT + side - 1) * stride];
    along = new int[side];
    Arrays.setAll(along, tap -> tap);
    down = new int[(side + ROWS - 1) * terms];
    Arrays.setAll(down, tap -> tap / terms * stride + tap % terms * COLUMNS);
  }

  private static int termsNeeded(double[] powers) {
    double total = Arrays.stream(powers).sum();
    int terms = 1;
    while (Arrays.stream(powers).skip(terms).sum() > LOST_POWER * total) {
      terms++;
    }
    return terms;
  }

  /** As {@link Stencil#apply}, for a window no higher than a strip. */
  void apply(Sheet in, Sheet out, Window window) {
    apply(in, out, window, KernelChoice.AT_ONCE.useVector(window.width()));
  }

  void apply(Sheet in, Sheet out, Window window, boolean vector) {
    int height = (window.height() + ROWS - 1) / ROWS * ROWS;
    for (int x = window.x(); x < window.right(); x += Stencil.columns(vector)) {
      for (int row = 0; row < height + 2 * radius; row++) {
        int from = in.index(x - radius, window.y() + row - radius);
        for (int group = 0; group < rowTaps.length; group++) {
          int to = row * stride + group * ROWS * COLUMNS;
          Stencil.sum(vector, in.values, from, along, rowTaps[group], rowSums, to, COLUMNS);
        }
      }
      for (int row = 0; row < height; row += ROWS) {
        int to = out.index(x, window.y() + row);
        Stencil.sum(vector, rowSums, row * stride, down, columnTaps, out.values, to, out.stride);
      }
    }
  }
}
