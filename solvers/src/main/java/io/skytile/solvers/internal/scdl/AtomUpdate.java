package io.skytile.solvers.internal.scdl;

import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;

/**
 * One side's next dictionary, from the sums G = W'W, B = W'S and S'S alone.
 *
 * @param squaredError the sum of the squares of S - W D, with the new D
 */
record AtomUpdate(DoubleMatrix dictionary, double squaredError) {
  private static final double DAMPING = 1e-4;

  /** Atoms whose changes reach the later ones in one large product. */
  private static final int PANEL = 32;

  /**
   * Updates the atoms in order. The residuals B - G D are kept current throughout, so each step
   * also tells by how much the error changes.
   *
   * @param sums the Gram matrix of [W S]
   */
  static AtomUpdate of(Method method, DoubleMatrix old, DoubleMatrix sums) {
    Algebra algebra = Algebra.get();
    int atoms = old.rows();
    int values = old.columns();
    DoubleMatrix gram = sums.rowRange(0, atoms).columnRange(0, atoms);
    double[] cross = sums.rowRange(0, atoms).columnRange(atoms, values).copy().data();
    double[] dictionary = old.copy().data();
    DoubleMatrix residuals = DoubleMatrix.of(cross.clone(), atoms, values);
    algebra.multiply(-1, gram, old, 1, residuals);
    double[] residual = residuals.data();
    double error = 0;
    for (int i = 0; i < values; i++) {
      error += sums.get(atoms + i, atoms + i);
    }
    for (int i = 0; i < cross.length; i++) {
      error -= dictionary[i] * (cross[i] + residual[i]);
    }

    double[] changes = new double[PANEL * values];
    for (int first = 0; first < atoms; first += PANEL) {
      int end = Math.min(atoms, first + PANEL);
      for (int atom = first; atom < end; atom++) {
        double weight = gram.get(atom, atom);
        int at = atom * values;
        double[] change =
            change(
                method,
                dictionary,
                method == Method.PUBLISHED ? cross : residual,
                at,
                values,
                weight);
        for (int i = 0; i < values; i++) {
          error += change[i] * (weight * change[i] - 2 * residual[at + i]);
          dictionary[at + i] += change[i];
        }
        for (int later = atom + 1; later < end; later++) {
          subtract(gram.get(atom, later), change, residual, later * values);
        }
        System.arraycopy(change, 0, changes, (atom - first) * values, values);
      }
      algebra.multiply(
          -1,
          gram.rowRange(end, atoms - end).columnRange(first, end - first),
          DoubleMatrix.of(changes, end - first, values),
          1,
          residuals.rowRange(end, atoms - end));
    }
    return new AtomUpdate(DoubleMatrix.of(dictionary, atoms, values), Math.max(0, error));
  }

  /** Steps an atom along {@code pull}, limits its norm, and returns how far it has moved. */
  private static double[] change(
      Method method, double[] dictionary, double[] pull, int at, int values, double weight) {
    double[] change = new double[values];
    double squares = 0;
    for (int i = 0; i < values; i++) {
      change[i] = dictionary[at + i] + pull[at + i] / (weight + DAMPING);
      squares += change[i] * change[i];
    }
    double divisor = Math.max(Math.sqrt(squares), method == Method.PUBLISHED ? 1e-30 : 1);
    for (int i = 0; i < values; i++) {
      change[i] = change[i] / divisor - dictionary[at + i];
    }
    return change;
  }

  private static void subtract(double factor, double[] change, double[] residual, int at) {
    for (int i = 0; i < change.length; i++) {
      residual[at + i] -= factor * change[i];
    }
  }
}
