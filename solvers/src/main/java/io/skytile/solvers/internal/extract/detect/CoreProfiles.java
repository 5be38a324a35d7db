package io.skytile.solvers.internal.extract.detect;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives a pixel to the core whose Gaussian profile is highest there. Only the cores that can win
 * somewhere in a pixel's block are tried, since a star cluster has thousands.
 */
final class CoreProfiles {
  /** A profile A·exp(-e) counts as 0 from this e on. */
  private static final double CUT_OFF = 70;

  /** Where the profiles add up to no more, the nearest core wins. */
  private static final double NEGLIGIBLE = 1e-31;

  private static final double LOG_NEGLIGIBLE = StrictMath.log(NEGLIGIBLE);
  private static final int BLOCK = 16;
  private static final double BLOCK_RADIUS = BLOCK * Math.sqrt(0.5);

  /** With no more cores than this, choosing among them costs more than trying all. */
  private static final int FEW = 6;

  /** Scaled so that the squared radius is e. */
  private final Conic[] exponents;

  private final double[] logAmplitudes;

  /** The most that the square root of e can change within a block. */
  private final double[] slack;

  private final double[] leastExponents;
  private final int[] all;
  private final Map<Integer, int[]> candidatesByColumn = new HashMap<>();
  private int[] candidates;
  private int blockRow = -1;
  private int blockColumn = -1;

  CoreProfiles(List<CoreFinder.Core> cores, float threshold) {
    int count = cores.size();
    exponents = new Conic[count];
    logAmplitudes = new double[count];
    slack = new double[count];
    leastExponents = new double[count];
    all = new int[count];
    candidates = all;
    for (int i = 0; i < count; i++) {
      Shape core = cores.get(i).shape();
      Conic conic = core.conic();
      double scale = 1 / (2 * core.sizeCorrection());
      exponents[i] =
          new Conic(
              conic.x(), conic.y(), conic.cxx() * scale, conic.cyy() * scale, conic.cxy() * scale);
      logAmplitudes[i] =
          Math.min(
              StrictMath.log(threshold) + core.area() * scale / (Math.PI * core.a() * core.b()),
              StrictMath.log(4.0 * core.filteredPeak()));
      slack[i] = BLOCK_RADIUS * Math.sqrt(scale) / core.b();
      all[i] = i;
    }
  }

  /** The index of the owning core. Rows must be asked for in order. */
  int owner(int x, int y) {
    if (all.length > FEW && (x / BLOCK != blockColumn || y / BLOCK != blockRow)) {
      enterBlock(x / BLOCK, y / BLOCK);
    }
    int highest = -1;
    int nearest = candidates[0];
    double highestLog = Double.NEGATIVE_INFINITY;
    double leastExponent = Double.POSITIVE_INFINITY;
    for (int core : candidates) {
      double exponent = exponents[core].squaredRadius(x, y);
      if (exponent < leastExponent) {
        leastExponent = exponent;
        nearest = core;
      }
      if (exponent < CUT_OFF && logAmplitudes[core] - exponent > highestLog) {
        highestLog = logAmplitudes[core] - exponent;
        highest = core;
      }
    }
    if (highest < 0) {
      return nearest;
    }
    return highestLog > LOG_NEGLIGIBLE || total(x, y) > NEGLIGIBLE ? highest : nearest;
  }

  private double total(int x, int y) {
    double total = 0;
    for (int core : candidates) {
      double exponent = exponents[core].squaredRadius(x, y);
      total += exponent < CUT_OFF ? StrictMath.exp(logAmplitudes[core] - exponent) : 0;
    }
    return total;
  }

  private void enterBlock(int column, int row) {
    if (row != blockRow) {
      candidatesByColumn.clear();
    }
    blockRow = row;
    blockColumn = column;
    candidates = candidatesByColumn.computeIfAbsent(column, key -> selectCandidates());
  }

  private int[] selectCandidates() {
    double x = (blockColumn + 0.5) * BLOCK - 0.5;
    double y = (blockRow + 0.5) * BLOCK - 0.5;
    // Some core is at least this near everywhere in the block, so a farther one is never nearest.
    double surest = Double.POSITIVE_INFINITY;
    for (int core = 0; core < all.length; core++) {
      double root = Math.sqrt(Math.abs(exponents[core].squaredRadius(x, y)));
      leastExponents[core] = root - slack[core];
      if (root + slack[core] < surest) {
        surest = root + slack[core];
      }
    }
    double limit = Math.max(Math.sqrt(CUT_OFF), surest);
    int[] chosen = new int[BLOCK];
    int count = 0;
    for (int core = 0; core < all.length; core++) {
      if (!(leastExponents[core] > limit)) {
        chosen = count < chosen.length ? chosen : Arrays.copyOf(chosen, 2 * count);
        chosen[count++] = core;
      }
    }
    return Arrays.copyOf(chosen, count);
  }
}
