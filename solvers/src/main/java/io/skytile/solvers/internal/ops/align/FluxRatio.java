package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.extract.Star;
import io.skytile.solvers.internal.ops.kernel.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * The factor that takes a frame's fluxes to the reference's.
 *
 * @param value NaN if the reference has no fluxes
 * @param error relative to the value
 * @param clean whether it rests on isolated, unsaturated stars
 */
record FluxRatio(double value, double error, boolean clean) {
  private static final int ROUNDS = 4;
  private static final int ENOUGH_STARS = 3;
  private static final double CLIP = 3;

  /** The median of a squared normal deviate. */
  private static final double MEDIAN_SQUARE = 0.455;

  /** No star counts for more than one that is good to half a percent. */
  private static final double LEAST_VARIANCE = 0.005 * 0.005;

  /** Fainter stars are found only where noise brightens them, which would bias the ratio. */
  private static final double MOST_VARIANCE = 0.05 * 0.05;

  private record Sample(double log, double variance, boolean clean) {}

  /** The weighted mean of the stars' logarithmic ratios, without variables and blends. */
  static FluxRatio of(List<Star> frame, List<Star> reference, List<Pair> pairs) {
    List<Sample> samples = new ArrayList<>();
    for (Pair pair : pairs) {
      Star own = frame.get(pair.frame());
      Star other = reference.get(pair.reference());
      if (own.flux() > 0 && other.flux() > 0) {
        samples.add(
            new Sample(
                StrictMath.log(other.flux() / own.flux()),
                own.fluxVariance() + other.fluxVariance(),
                own.clean() && other.clean()));
      }
    }
    samples = preferring(samples, Sample::clean);
    samples = preferring(samples, sample -> sample.variance() < MOST_VARIANCE);
    return samples.isEmpty() ? new FluxRatio(Double.NaN, Double.NaN, true) : mean(samples);
  }

  private static List<Sample> preferring(List<Sample> samples, Predicate<Sample> good) {
    List<Sample> chosen = samples.stream().filter(good).toList();
    return chosen.size() >= ENOUGH_STARS ? chosen : samples;
  }

  private static FluxRatio mean(List<Sample> samples) {
    double centre = median(samples, Sample::log);
    double weight = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double from = centre;
      double excess =
          median(
              samples,
              each -> (each.log() - from) * (each.log() - from) / MEDIAN_SQUARE - each.variance());
      double sum = 0;
      weight = 0;
      for (Sample sample : samples) {
        double variance = sample.variance() + Math.max(LEAST_VARIANCE, excess);
        if (Math.abs(sample.log() - from) <= CLIP * Math.sqrt(variance)) {
          sum += sample.log() / variance;
          weight += 1 / variance;
        }
      }
      centre = sum / weight;
    }
    return new FluxRatio(
        StrictMath.exp(centre), 1 / Math.sqrt(weight), samples.stream().allMatch(Sample::clean));
  }

  private static double median(List<Sample> samples, ToDoubleFunction<Sample> figure) {
    return Selection.median(samples.stream().mapToDouble(figure));
  }
}
