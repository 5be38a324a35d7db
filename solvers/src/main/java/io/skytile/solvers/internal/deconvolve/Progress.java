package io.skytile.solvers.internal.deconvolve;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How far a deconvolution has come. Checkpoints hold this record, so its names are a stored format.
 *
 * @param lambda the threshold of the low-rank prior
 * @param zeroShare the share of the pixels that are exactly 0
 * @param round counted from 0; the number of rounds once all have ended
 * @param inRound the iterations that this round has had
 * @param costs one for each iteration so far
 */
record Progress(
    double noise, double lambda, double zeroShare, int round, int inRound, double[] costs)
    implements Serializable {
  /** The stopping rule looks at the costs after this many iterations, counted across rounds. */
  static final int TEST_EVERY = 4;

  /** The iterations until the round could end. */
  int untilNextTest(DeconvolveSettings settings) {
    return Math.min(TEST_EVERY - costs.length % TEST_EVERY, settings.iterations() - inRound);
  }

  Progress after(double[] newCosts, DeconvolveSettings settings) {
    double[] all = Arrays.copyOf(costs, costs.length + newCosts.length);
    System.arraycopy(newCosts, 0, all, costs.length, newCosts.length);
    int done = inRound + newCosts.length;
    return done == settings.iterations() || hasSettled(all, settings.tolerance())
        ? new Progress(noise, lambda, zeroShare, round + 1, 0, all)
        : new Progress(noise, lambda, zeroShare, round, done, all);
  }

  private static boolean hasSettled(double[] costs, double tolerance) {
    int end = costs.length;
    if (end % TEST_EVERY != 0) {
      return false;
    }
    double recent = costs[end - 1] + costs[end - 2];
    return Math.abs(recent - (costs[end - 3] + costs[end - 4])) < tolerance * recent;
  }
}
