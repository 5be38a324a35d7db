package io.skytile.solvers.internal.linalg;

/** A running sum of a'a over many small blocks a. */
public interface GramSum {
  /** The rows in a block that is fastest to add, as it stays in cache. */
  int BLOCK_ROWS = 128;

  /** The block lies row after row. */
  void add(DoubleMatrix block);

  /** Moves the sum into the upper triangle of {@code out}, and starts again from zero. */
  void drainInto(DoubleMatrix out);
}
