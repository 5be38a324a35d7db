package io.skytile.solvers.internal.linalg;

/** An {@link OuterSum} on the heap. */
final class JavaOuterSum extends OuterSum {
  private final Algebra algebra;
  private final FloatMatrix sum;
  private float beta;

  JavaOuterSum(int order, Algebra algebra) {
    super(order);
    this.algebra = algebra;
    this.sum = FloatMatrix.zeros(order, order);
  }

  @Override
  void accept(FloatMatrix top, FloatMatrix bottom) {
    int split = top.rows();
    FloatMatrix upper = sum.rowRange(0, split);
    algebra.gram(1f, top.transposed(), beta, upper.columnRange(0, split));
    algebra.multiply(1f, top, bottom.transposed(), beta, upper.columnRange(split, bottom.rows()));
    algebra.gram(
        1f,
        bottom.transposed(),
        beta,
        sum.rowRange(split, bottom.rows()).columnRange(split, bottom.rows()));
    beta = 1;
  }

  @Override
  void endSingle() {
    beta = 0;
  }

  @Override
  void copyRow(int row, float[] out) {
    System.arraycopy(sum.data(), row * order + row, out, 0, order - row);
  }
}
