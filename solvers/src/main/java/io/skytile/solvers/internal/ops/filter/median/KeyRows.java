package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.solvers.internal.ops.kernel.Network;

/**
 * A work array of keys, and the vector loops on it. Samples are compared as integers because Java's
 * floating-point minimum takes several instructions.
 *
 * <p>The loops round a count up to whole vectors. A row's last vector gets a call of its own, which
 * overlaps the rest, so that the JIT can lift range checks out of the loops.
 */
abstract class KeyRows {
  final SampleOrder order;

  KeyRows(SampleOrder order) {
    this.order = order;
  }

  /** Loads part of a row, mirrored past the image's edge; false if no sample can be missing. */
  final boolean load(StoredPlane in, int x, int y, int count, int to) {
    int row = in.row(y);
    int first = Math.max(x, 0);
    int inside = Math.min(x + count, in.image().width()) - first;
    if (inside < lanes() || order.bytes() == 1) {
      return loadEach(in, row, x, x + count, to);
    }
    int last = first + inside - lanes();
    boolean missing =
        last > first && loadRun(in.bytes(), row + first, last - first, to + first - x);
    missing |= loadRun(in.bytes(), row + last, lanes(), to + last - x);
    missing |= loadEach(in, row, x, first, to);
    missing |= loadEach(in, row, first + inside, x + count, to + first + inside - x);
    return missing;
  }

  private boolean loadEach(StoredPlane in, int row, int left, int right, int to) {
    boolean missing = false;
    for (int x = left; x < right; x++) {
      long key = order.key(in.bytes(), row + in.column(x));
      set(to + x - left, key);
      missing |= order.isMissing(key);
    }
    return missing;
  }

  /** Writes keys as the samples of part of a row. */
  final void store(int from, int count, StoredPlane out, int x, int y) {
    int to = out.row(y) + x;
    if (storesRuns(count)) {
      int last = count - lanes();
      storeRun(from, last, out.bytes(), to);
      storeRun(from + last, lanes(), out.bytes(), to + last);
      return;
    }
    for (int i = 0; i < count; i++) {
      order.put(get(from + i), out.bytes(), to + i);
    }
  }

  /** Whether so many samples can be stored as whole vectors. */
  final boolean storesRuns(int count) {
    return count >= lanes() && order.bytes() > 1;
  }

  abstract int lanes();

  abstract long get(int index);

  abstract void set(int index, long key);

  /** Loads whole vectors of samples; false if none can be missing. */
  abstract boolean loadRun(byte[] samples, int from, int count, int to);

  /** Stores whole vectors of samples. */
  abstract void storeRun(int from, int count, byte[] samples, int to);

  abstract void copy(int from, int to, int count);

  abstract void run(Network network);

  /**
   * Stores two rows of 3x3 medians from the two rows at {@code upper} and the two at {@code lower}.
   * If {@code top} and {@code bottom} are equal, the top row stays.
   */
  abstract void median3x3(
      int upper, int lower, int stride, int count, byte[] out, int top, int bottom);

  /** Writes a row of 5x5 medians from the first five rows, with five more at {@code sorted}. */
  abstract void median5x5(int stride, int count, int sorted, int to);
}
