package io.skytile.solvers.internal.pca;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.linalg.GramSum;

/**
 * Gathers {@link Moments} spectrum by spectrum. Products are taken about the mean so far, so that a
 * large mean costs no digits. A last column of ones makes them yield the count and sums as well.
 */
final class MomentSum {
  /** Spectra between updates of the mean, once it has settled. */
  private static final int BATCH = 8192;

  private final int bands;
  private final Moments moments;
  private final GramSum gram;
  private final DoubleMatrix block;
  private final DoubleMatrix sums;
  private int rows;
  private int pending;

  MomentSum(int bands, Algebra algebra) {
    this.bands = bands;
    moments = new Moments(bands);
    gram = algebra.gramSum(bands + 1);
    block = DoubleMatrix.zeros(GramSum.BLOCK_ROWS, bands + 1);
    sums = DoubleMatrix.zeros(bands + 1, bands + 1);
    for (int row = 0; row < block.rows(); row++) {
      block.set(row, bands, 1);
    }
  }

  /** Adds a pixel if it is complete, and says whether it was. */
  boolean add(Spectra spectra, int pixel) {
    boolean complete = spectra.centre(pixel, moments.mean(), block.data(), rows * (bands + 1));
    if (complete) {
      keepRow();
    }
    return complete;
  }

  void addDifference(double[] one, double[] other) {
    double[] mean = moments.mean();
    double[] out = block.data();
    int to = rows * (bands + 1);
    for (int b = 0; b < bands; b++) {
      out[to + b] = one[b] - other[b] - mean[b];
    }
    keepRow();
  }

  Moments finish() {
    if (pending > 0) {
      endBatch();
    }
    return moments;
  }

  /** The first spectrum is a batch of its own, which sets the mean; batches then grow. */
  private void keepRow() {
    rows++;
    pending++;
    if (pending >= Math.min(BATCH, GramSum.BLOCK_ROWS * moments.count())) {
      endBatch();
    } else if (rows == block.rows()) {
      gram.add(block);
      rows = 0;
    }
  }

  private void endBatch() {
    gram.add(block.rowRange(0, rows));
    gram.drainInto(sums);
    moments.addDeviations(sums);
    rows = 0;
    pending = 0;
  }
}
