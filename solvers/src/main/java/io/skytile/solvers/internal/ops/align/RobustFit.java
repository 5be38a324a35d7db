package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.ops.align.PlaneFit.Tie;
import io.skytile.solvers.internal.ops.kernel.Selection;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A fit that learns how far its ties scatter beyond their own errors.
 *
 * @param kept the positions of the ties that are no outliers
 * @param area of a pixel in the other plane
 * @param extraVariance that scatter, in square pixels
 * @param residual the weighted rms distance of the kept ties from the fit, in pixels
 */
record RobustFit(PlaneFit plane, BitSet kept, double area, double extraVariance, double residual) {
  private static final int ROUNDS = 5;
  private static final int FEW = 16;

  /** Of few ties, none is left out below this rms in pixels, or unless it falls by this factor. */
  private static final double GOOD_RESIDUAL = 0.12;

  private static final double OUTLIER_GAIN = 2.5;

  /** The median of a squared distance in two dimensions, in variances of one. */
  private static final double MEDIAN_SQUARE = 1.386;

  /** One good tie in a thousand lies beyond this. */
  private static final double OUTLIER_SQUARE = 13.8;

  /** No star counts for more than one that is good to 0.015 pixel. */
  private static final double LEAST_VARIANCE = 0.015 * 0.015;

  static RobustFit rejecting(List<Tie> ties, int order) throws NoSolution {
    return ties.size() < FEW ? leavingOut(ties) : of(ties, order, OUTLIER_SQUARE);
  }

  /** Among few ties an outlier bends the fit and hides, so each is left out in turn. */
  private static RobustFit leavingOut(List<Tie> ties) throws NoSolution {
    List<RobustFit> fits = new ArrayList<>(List.of(ofAll(ties, 1)));
    int least = Math.max(PatternMatcher.LEAST_STARS, ties.size() * 2 / 3);
    RobustFit best = fits.get(0);
    while (best.kept.cardinality() > least && best.residual > GOOD_RESIDUAL) {
      BitSet before = best.kept;
      for (int out : before.stream().toArray()) {
        BitSet rest = (BitSet) before.clone();
        rest.clear(out);
        RobustFit fit = ofAll(rest.stream().mapToObj(ties::get).toList(), 1);
        if (best.kept.equals(before) || fit.residual < best.residual) {
          best = new RobustFit(fit.plane, rest, fit.area, fit.extraVariance, fit.residual);
        }
      }
      fits.add(best);
    }
    double enough = Math.max(GOOD_RESIDUAL, OUTLIER_GAIN * best.residual);
    return fits.stream().filter(fit -> !(fit.residual > enough)).findFirst().orElseThrow();
  }

  static RobustFit ofAll(List<Tie> ties, int order) throws NoSolution {
    return of(ties, order, Double.POSITIVE_INFINITY);
  }

  private static RobustFit of(List<Tie> ties, int order, double cut) throws NoSolution {
    BitSet kept = new BitSet();
    kept.set(0, ties.size());
    // Weights start nearly equal, so that a bright outlier cannot pull the fit to itself.
    double extra = 1;
    for (int round = 1; ; round++) {
      List<Tie> used = kept.stream().mapToObj(ties::get).toList();
      PlaneFit plane = new PlaneFit(used, order, extra);
      double area = plane.area(used.get(0).x(), used.get(0).y());
      double[] squares = ties.stream().mapToDouble(tie -> square(plane, tie) / area).toArray();
      if (round == ROUNDS) {
        return new RobustFit(plane, kept, area, extra, rms(ties, squares, kept, extra));
      }
      double expected = MEDIAN_SQUARE * (1 - (double) PlaneFit.terms(order) / used.size());
      DoubleStream excess =
          IntStream.range(0, squares.length)
              .mapToDouble(i -> squares[i] / expected - ties.get(i).variance());
      extra = Math.max(LEAST_VARIANCE, Selection.median(excess));
      for (int i = 0; i < squares.length; i++) {
        kept.set(i, squares[i] <= cut * (ties.get(i).variance() + extra));
      }
    }
  }

  private static double square(PlaneFit plane, Tie tie) {
    double[] place = plane.apply(tie.x(), tie.y());
    double du = place[0] - tie.u();
    double dv = place[1] - tie.v();
    return du * du + dv * dv;
  }

  private static double rms(List<Tie> ties, double[] squares, BitSet kept, double extra) {
    double sum =
        kept.stream().mapToDouble(i -> squares[i] / (ties.get(i).variance() + extra)).sum();
    double weight = kept.stream().mapToDouble(i -> 1 / (ties.get(i).variance() + extra)).sum();
    return Math.sqrt(sum / weight);
  }
}
