package io.skytile.solvers.internal.scdl;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.io.Serializable;

/**
 * Finds w = (s D' + b)(D D' + a I)^-1 as two thin products, without a matrix of atoms by atoms: w =
 * b/a + (s - (b/a) D)(D'D + a I)^-1 D'.
 */
record CodeSolver(PackedMatrix negatedAtoms, PackedMatrix gain) implements Serializable {
  /** The dictionary has one atom a row. */
  static CodeSolver of(DoubleMatrix dictionary, double penalty) {
    DoubleMatrix normal = DoubleMatrix.zeros(dictionary.columns(), dictionary.columns());
    Algebra.get().gram(1, dictionary, 0, normal);
    DoubleMatrix gain = ridge(normal, dictionary.transposed(), penalty);
    return new CodeSolver(
        PackedMatrix.of(dictionary.transposed(), -1), PackedMatrix.of(gain.transposed(), 1));
  }

  /** (gram + penalty I)^-1 cross, from the upper triangle of {@code gram}. */
  static DoubleMatrix ridge(DoubleMatrix gram, DoubleMatrix cross, double penalty) {
    DoubleMatrix damped = gram.copy();
    for (int i = 0; i < damped.rows(); i++) {
      damped.set(i, i, damped.get(i, i) + penalty);
    }
    return Algebra.get().solve(damped, cross);
  }

  /** Turns a block of b/a into w. The scratch is at least as large as the samples. */
  void solve(float[] samples, float[] codes, float[] scratch) {
    System.arraycopy(samples, 0, scratch, 0, samples.length);
    negatedAtoms.addProduct(codes, scratch);
    gain.addProduct(scratch, codes);
  }
}
