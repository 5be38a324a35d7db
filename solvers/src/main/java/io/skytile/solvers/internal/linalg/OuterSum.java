package io.skytile.solvers.internal.linalg;

/**
 * A sum of v v' over many vectors v of floats, for one thread. A few thousand are summed in single
 * precision, and those sums in double.
 */
public abstract class OuterSum implements AutoCloseable {
  /** The most vectors that one call may add. */
  public static final int MOST_COLUMNS = 384;

  private static final int COLUMNS_IN_SINGLE = 4096;

  final int order;
  private final double[] packed;
  private int columns;

  OuterSum(int order) {
    this.order = order;
    this.packed = new double[Packed.length(order)];
  }

  /** Adds the columns of {@code top} stacked on {@code bottom}. Both lie row after row. */
  public final void add(FloatMatrix top, FloatMatrix bottom) {
    if (top.rows() + bottom.rows() != order
        || top.columns() != bottom.columns()
        || top.columns() > MOST_COLUMNS
        || !(top.rowMajor() && bottom.rowMajor())) {
      throw new IllegalArgumentException("The blocks do not stack to " + order + " rows");
    }
    accept(top, bottom);
    columns += top.columns();
    if (columns >= COLUMNS_IN_SINGLE) {
      fold();
    }
  }

  /** The upper triangle of the sum, row after row. */
  public final double[] finish() {
    if (columns > 0) {
      fold();
    }
    return packed;
  }

  @Override
  public void close() {}

  abstract void accept(FloatMatrix top, FloatMatrix bottom);

  /** Completes the sum in single precision. Whatever is added next starts a new one. */
  abstract void endSingle();

  /** Copies a row of that sum, from its diagonal on, to the start of {@code out}. */
  abstract void copyRow(int row, float[] out);

  private void fold() {
    endSingle();
    float[] values = new float[order];
    for (int row = 0, to = 0; row < order; to += order - row, row++) {
      copyRow(row, values);
      for (int i = 0; i < order - row; i++) {
        packed[to + i] += values[i];
      }
    }
    columns = 0;
  }
}
