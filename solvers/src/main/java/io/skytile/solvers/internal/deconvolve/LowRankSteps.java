package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.StepSizes;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Threshold;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.linalg.Eigen;
import io.skytile.solvers.internal.linalg.Packed;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The parts of an iteration under the low-rank prior, on the groups of one partition. Not
 * thread-safe.
 *
 * <p>Products are in double precision: from the start at all ones, the largest eigenvalue is some
 * 10^10 times the threshold.
 */
final class LowRankSteps {
  /** Stamps in one product: enough that reading and writing the Gram matrix costs little. */
  static final int BATCH_STAMPS = 2048;

  /** Which Gram matrix is taken. */
  enum Side {
    /** Pixels by pixels, which adds up over partitions. */
    PIXELS,
    /** Stamps by stamps, which needs all stamps in one partition. */
    STAMPS
  }

  private final StampShape shape;
  private final StepSizes steps;
  private final LaneKernels kernels;
  private final Algebra algebra;
  private final List<Group> groups;
  private final Side side;
  private final int batchGroups;
  private final double[] batch;

  LowRankSteps(StampShape shape, StepSizes steps, List<Group> groups, Side side, Algebra algebra) {
    this.shape = shape;
    this.steps = steps;
    this.kernels = LaneKernels.best();
    this.algebra = algebra;
    this.groups = groups;
    this.side = side;
    batchGroups =
        side == Side.STAMPS ? groups.size() : Math.min(groups.size(), BATCH_STAMPS / LANES);
    batch = new double[Math.multiplyExact(batchGroups * LANES, shape.pixels())];
  }

  /** Updates X, sets V, and returns the misfit at the new X. */
  double primal() {
    Misfit misfit = new Misfit(shape, kernels);
    double sum = 0;
    for (Group group : groups) {
      float[] x = group.restored();
      float[] u = group.lowRankDual();
      float[] v = group.steppedDual();
      misfit.begin(group);
      kernels.primal(x, misfit.gradient(), u, (float) steps.tau(), (float) steps.rho(), v);
      kernels.add(u, (float) steps.sigma(), v, v);
      sum += misfit.moveTo(x);
    }
    return sum;
  }

  /** The Gram matrix of V or of X. */
  double[] gram(Function<Group, float[]> plane) {
    int order = side == Side.PIXELS ? shape.pixels() : groups.size() * LANES;
    DoubleMatrix gram = DoubleMatrix.zeros(order, order);
    for (int from = 0; from < groups.size(); from += batchGroups) {
      algebra.gram(1, widen(batchFrom(from), plane), from == 0 ? 0 : 1, gram);
    }
    return Packed.of(gram);
  }

  /** Takes from V what the basis spans, and moves U towards the rest. */
  void dual(DoubleMatrix basis) {
    double rho = steps.rho();
    for (int from = 0; from < groups.size(); from += batchGroups) {
      List<Group> members = batchFrom(from);
      DoubleMatrix v = widen(members, Group::steppedDual);
      if (basis.rows() > 0) {
        algebra.multiply(-1, algebra.product(v, basis.transposed()), basis, 1, v);
      }
      int stride = members.size() * LANES;
      for (int member = 0; member < members.size(); member++) {
        float[] u = members.get(member).lowRankDual();
        for (int i = 0, at = member * LANES; i < u.length; i += LANES, at += stride) {
          for (int lane = 0; lane < LANES; lane++) {
            u[i + lane] = (float) (u[i + lane] + rho * (batch[at + lane] - u[i + lane]));
          }
        }
      }
    }
  }

  private List<Group> batchFrom(int from) {
    return groups.subList(from, Math.min(groups.size(), from + batchGroups));
  }

  /** The planes as a matrix with a column for each index of the Gram matrix. */
  private DoubleMatrix widen(List<Group> members, Function<Group, float[]> plane) {
    int stride = members.size() * LANES;
    for (int member = 0; member < members.size(); member++) {
      float[] values = plane.apply(members.get(member));
      for (int i = 0, at = member * LANES; i < values.length; i += LANES, at += stride) {
        for (int lane = 0; lane < LANES; lane++) {
          batch[at + lane] = values[i + lane];
        }
      }
    }
    DoubleMatrix byPixel = DoubleMatrix.of(batch, shape.pixels(), stride);
    return side == Side.PIXELS ? byPixel.transposed() : byPixel;
  }

  /** The eigenvectors that reach the threshold, as rows, each scaled by the root of its gain. */
  static DoubleMatrix basis(Algebra algebra, double[] gram, double lambda, Threshold threshold) {
    Eigen eigen =
        algebra.eigenAbove(Packed.upper(gram), Math.max(0, Math.nextDown(lambda * lambda)));
    DoubleMatrix basis = eigen.vectors();
    for (int row = 0; threshold == Threshold.SOFT && row < basis.rows(); row++) {
      double root = Math.sqrt(Math.max(0, 1 - lambda / Math.sqrt(eigen.values()[row])));
      for (int column = 0; column < basis.columns(); column++) {
        basis.set(row, column, root * basis.get(row, column));
      }
    }
    return basis;
  }

  /** The sum of the singular values of the matrix whose Gram matrix this is. */
  static double nuclearNorm(Algebra algebra, double[] gram) {
    return Arrays.stream(algebra.eigenvalues(Packed.upper(gram)))
        .map(value -> Math.sqrt(Math.max(0, value)))
        .sum();
  }
}
