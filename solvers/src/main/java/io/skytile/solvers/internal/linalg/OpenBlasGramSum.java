package io.skytile.solvers.internal.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * Keeps the sum outside the heap between blocks.
 *
 * <p>With AVX-512, OpenBLAS has kernels for small products that skip packing their operands, but
 * its dsyrk does not use them. At a few hundred columns, covering the triangle with narrow dgemm
 * panels is nearly twice as fast. Without those kernels it is slower.
 */
final class OpenBlasGramSum implements GramSum {
  private static final boolean SMALL_KERNELS = hasSmallKernels();

  /** The most multiplications for which OpenBLAS picks those kernels. */
  private static final int SMALL_PRODUCT = 1_000_000;

  private static final int PANEL_COLUMNS = 16;
  private static final int PANEL_ROWS = SMALL_PRODUCT / (PANEL_COLUMNS * BLOCK_ROWS) & -8;

  private final int columns;
  private final int sumLead;
  private final DoubleBuffer sum;
  private final Staging staging = new Staging();
  private boolean empty = true;

  OpenBlasGramSum(int columns) {
    this.columns = columns;
    this.sumLead = Staging.lead(columns, Double.BYTES);
    this.sum = new Staging().stage(DoubleMatrix.zeros(columns, columns), false);
  }

  @Override
  public void add(DoubleMatrix block) {
    if (!block.rowMajor() || block.columns() != columns) {
      throw new IllegalArgumentException("A block must have rows of " + columns);
    }
    DoubleBuffer left = staging.stage(block, true);
    int lead = Staging.lead(block);
    double beta = empty ? 0 : 1;
    empty = false;
    if (!SMALL_KERNELS) {
      openblas_nolapack.cblas_dsyrk(
          CblasRowMajor,
          CblasUpper,
          CblasTrans,
          columns,
          block.rows(),
          1,
          left,
          lead,
          beta,
          sum,
          sumLead);
      return;
    }
    DoubleBuffer right = left.duplicate();
    for (int column = 0; column < columns; column += PANEL_COLUMNS) {
      int end = Math.min(columns, column + PANEL_COLUMNS);
      for (int row = 0; row < end; row += PANEL_ROWS) {
        openblas_nolapack.cblas_dgemm(
            CblasRowMajor,
            CblasTrans,
            CblasNoTrans,
            Math.min(PANEL_ROWS, end - row),
            end - column,
            block.rows(),
            1,
            left.position(row),
            lead,
            right.position(column),
            lead,
            beta,
            sum.position(row * sumLead + column),
            sumLead);
      }
    }
  }

  @Override
  public void drainInto(DoubleMatrix out) {
    if (empty) {
      add(DoubleMatrix.zeros(1, columns));
    }
    Staging.fetch(sum, out, true);
    empty = true;
  }

  /** The bindings do not tell which kernels were chosen, so this follows OpenBLAS's own rule. */
  private static boolean hasSmallKernels() {
    String forced = System.getenv("OPENBLAS_CORETYPE");
    if (forced != null) {
      return forced.matches("(?i)skylakex|cooperlake|sapphirerapids");
    }
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("flags"))
          .findFirst()
          .orElse("")
          .contains(" avx512vl");
    } catch (IOException | UncheckedIOException unknown) {
      return false;
    }
  }
}
