package io.skytile.solvers.internal.linalg;

/** An {@link OuterSum} on the heap. */
final class JavaOuterSum extends OuterSum {

  private final FloatMatrix sum;
  private float beta;

  JavaOuterSum(int order) {
    super(order);

    this.sum = FloatMatrix.zeros(order, order);
  }

  @Override
  void accept(FloatMatrix top, FloatMatrix bottom) {
    int split = top.rows();
    FloatMatrix upper = sum.rowRange(0, split);
    FloatMatrix lower = sum.rowRange(split, bottom.rows());
    JavaAlgebra.accumulate(1f, top, top.transposed(), beta, upper.columnRange(0, split), true);
    JavaAlgebra.accumulate(
        1f, top, bottom.transposed(), beta, upper.columnRange(split, bottom.rows()), false);
    JavaAlgebra.accumulate(
        1f, bottom, bottom.transposed(), beta, lower.columnRange(split, bottom.rows()), true);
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
