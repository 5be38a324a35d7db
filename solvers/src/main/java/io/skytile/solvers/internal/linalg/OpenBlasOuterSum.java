package io.skytile.solvers.internal.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;

import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.bytedeco.openblas.global.openblas_nolapack;

/** Gathers vectors outside the heap until there are enough for an efficient ssyrk. */
final class OpenBlasOuterSum extends OuterSum {
  /** Only a collection frees direct memory, and an iterative solver causes few. */
  private static final Queue<Staging> SPARE = new ConcurrentLinkedQueue<>();

  private static final int WAITING_LEAD = Staging.lead(MOST_COLUMNS, Float.BYTES);

  private final Staging memory = Objects.requireNonNullElseGet(SPARE.poll(), Staging::new);
  private final int sumLead;
  private final FloatBuffer waiting;
  private final FloatBuffer sum;
  private int waitingColumns;
  private float beta;

  OpenBlasOuterSum(int order) {
    super(order);
    sumLead = Staging.lead(order, Float.BYTES);
    waiting = memory.reserve((long) Float.BYTES * order * (WAITING_LEAD + sumLead)).asFloatBuffer();
    sum = waiting.slice(order * WAITING_LEAD, order * sumLead);
  }

  @Override
  void accept(FloatMatrix top, FloatMatrix bottom) {
    if (waitingColumns + top.columns() > MOST_COLUMNS) {
      multiply();
    }
    append(top, 0);
    append(bottom, top.rows());
    waitingColumns += top.columns();
  }

  @Override
  void endSingle() {
    multiply();
    beta = 0;
  }

  @Override
  void copyRow(int row, float[] out) {
    sum.get(row * sumLead + row, out, 0, order - row);
  }

  @Override
  public void close() {
    SPARE.add(memory);
  }

  private void append(FloatMatrix block, int firstRow) {
    for (int row = 0; row < block.rows(); row++) {
      waiting.put(
          (firstRow + row) * WAITING_LEAD + waitingColumns,
          block.data(),
          block.offset() + row * block.rowStep(),
          block.columns());
    }
  }

  private void multiply() {
    openblas_nolapack.cblas_ssyrk(
        CblasRowMajor,
        CblasUpper,
        CblasNoTrans,
        order,
        waitingColumns,
        1,
        waiting,
        WAITING_LEAD,
        beta,
        sum,
        sumLead);
    waitingColumns = 0;
    beta = 1;
  }
}
