package io.skytile.solvers.internal.scdl;

import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.io.Serializable;
import java.util.Arrays;

/** Sparse codes of low samples, by a fixed number of ADMM steps. */
record Coder(CodeSolver solver, float threshold) implements Serializable {
  private static final int STEPS = 30;

  /** One thread's blocks. */
  record Work(float[] codes, float[] multipliers, float[] residual) {}

  static Coder of(DoubleMatrix low, double lambda) {
    return new Coder(CodeSolver.of(low, Admm.C), Admm.codingThreshold(lambda));
  }

  Work allocate() {
    int atoms = solver.gain().rows();
    return new Work(
        Blocks.allocate(atoms), Blocks.allocate(atoms), Blocks.allocate(solver.gain().columns()));
  }

  /** The block of codes, which belongs to {@code work}. */
  float[] code(float[] samples, Work work) {
    Arrays.fill(work.codes, 0);
    Arrays.fill(work.multipliers, 0);
    for (int step = 1; step <= STEPS; step++) {
      solver.solve(samples, work.codes, work.residual);
      Steps.shrink(threshold, step < STEPS ? 1 : 0, work.codes, work.multipliers);
    }
    return work.codes;
  }
}
