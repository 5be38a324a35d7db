package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.ops.kernel.Selection;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The point sources among some stamps, and what they tell of both images. */
final class Stars {
  /** Fainter ones add little to the brightest so many. */
  private static final int MOST = 30;

  /** A star's width is within this share of the lower quartile; galaxies are wider. */
  private static final double WIDTH_TOLERANCE = 0.1;

  private static final int LANCZOS = 4;
  private static final int MOST_RADIUS = Stamp.OUTER_RADIUS - LANCZOS - 1;
  private static final int LEAST_RADIUS = 8;
  private static final double RADIUS_FWHMS = 4;

  /** A pixel further from the stars' median, in deviations and as a share, is left out. */
  private static final double CLIP_DEVIATIONS = 4;

  private static final double CLIP_SHARE = 0.2;

  private record Star(Stamp stamp, Blob science, Blob reference) {}

  /** A centred star in one image, over its flux in the reference's core. */
  private record Scaled(Square shape, double noise, double weight) {}

  /** The PSFs, and the science's flux over the reference's. */
  record Measured(Psf science, Psf reference, double fluxRatio) implements Serializable {}

  private final List<Star> stars;

  private Stars(List<Star> stars) {
    this.stars = stars;
  }

  /** Empty if no stamp shows a source in both images. */
  static Optional<Stars> among(List<Stamp> stamps) {
    List<Star> sources =
        stamps.stream()
            .sorted(Stamp.BEST_FIRST)
            .map(stamp -> new Star(stamp, Blob.of(stamp.science()), Blob.of(stamp.reference())))
            .filter(star -> star.science().exists() && star.reference().exists())
            .limit(MOST)
            .toList();
    if (sources.isEmpty()) {
      return Optional.empty();
    }
    double[] widths =
        sources.stream().mapToDouble(star -> star.reference().sigma()).sorted().toArray();
    double usual = widths[widths.length / 4];
    return Optional.of(
        new Stars(
            sources.stream()
                .filter(star -> Math.abs(star.reference().sigma() / usual - 1) <= WIDTH_TOLERANCE)
                .toList()));
  }

  double scienceFwhm() {
    return Blob.FWHM_PER_SIGMA * Spread.of(stars, star -> star.science().sigma()).median();
  }

  double referenceFwhm() {
    return Blob.FWHM_PER_SIGMA * Spread.of(stars, star -> star.reference().sigma()).median();
  }

  /** How much a star's place differs between the images along an axis, beyond a common shift. */
  double registrationRms() {
    double across = Spread.of(stars, star -> star.science().u() - star.reference().u()).deviation();
    double down = Spread.of(stars, star -> star.science().v() - star.reference().v()).deviation();
    return Math.sqrt((across * across + down * down) / 2);
  }

  /**
   * Stacks the stars of both images with the same shifts and weights, so that the two PSFs differ
   * as the images do, a common offset included. The science's is centred.
   */
  Measured measure() {
    double wider = Math.max(scienceFwhm(), referenceFwhm());
    int radius = (int) Math.max(LEAST_RADIUS, Math.min(MOST_RADIUS, RADIUS_FWHMS * wider));
    List<Scaled> science = new ArrayList<>();
    List<Scaled> reference = new ArrayList<>();
    for (Star star : stars) {
      Square inReference = centred(star.stamp().reference(), star.science(), radius);
      double flux = inReference.cut((int) Math.min(radius, wider + 1)).sum();
      science.add(
          scaled(
              centred(star.stamp().science(), star.science(), radius),
              star.stamp().science(),
              flux));
      reference.add(scaled(inReference, star.stamp().reference(), flux));
    }
    Neighbours neighbours =
        new Neighbours(
            science.stream().map(Scaled::shape).toList(),
            reference.stream().map(Scaled::shape).toList());
    Square scienceSum = stack(science, neighbours, radius);
    Square referenceSum = stack(reference, neighbours, radius);
    return new Measured(
        psf(scienceSum, science, scienceFwhm()),
        psf(referenceSum, reference, referenceFwhm()),
        scienceSum.sum() / referenceSum.sum());
  }

  private static Scaled scaled(Square star, Stamp.Cut cut, double flux) {
    return new Scaled(
        star.map(value -> value / flux),
        Math.sqrt(cut.skyVariance()) / Math.abs(flux),
        flux * flux);
  }

  private static Psf psf(Square stacked, List<Scaled> stars, double fwhm) {
    double sum = stacked.sum();
    double weight = stars.stream().mapToDouble(Scaled::weight).sum();
    double variance =
        stars.stream()
            .mapToDouble(star -> Math.pow(star.noise() * star.weight() / weight, 2))
            .sum();
    double noise = Math.sqrt(variance * Math.PI) * stacked.radius() / sum;
    return new Psf(stacked.map(value -> value / sum), fwhm, noise);
  }

  private static Square stack(List<Scaled> stars, Neighbours neighbours, int radius) {
    float[] values = new float[stars.size()];
    return new Square(
        radius,
        (u, v) ->
            u * u + v * v > radius * radius ? 0 : clippedMean(stars, neighbours, u, v, values));
  }

  private static double clippedMean(
      List<Scaled> stars, Neighbours neighbours, int u, int v, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) stars.get(i).shape().at(u, v);
    }
    double median = Selection.median(values, values.length);
    double usualNoise = stars.get(stars.size() / 2).noise() / Math.sqrt(stars.size());
    double sum = 0;
    double weight = 0;
    for (int i = 0; i < stars.size(); i++) {
      Scaled star = stars.get(i);
      double value = star.shape().at(u, v);
      double tolerance =
          CLIP_DEVIATIONS * (star.noise() + usualNoise) + CLIP_SHARE * Math.abs(median);
      if (Math.abs(value - median) <= tolerance && !neighbours.cover(i, u, v)) {
        sum += star.weight() * value;
        weight += star.weight();
      }
    }
    return weight > 0 ? sum / weight : median;
  }

  /** Less its sky, and resampled so that a place lies at the centre. */
  private static Square centred(Stamp.Cut cut, Blob place, int radius) {
    int left = (int) Math.floor(place.u());
    int top = (int) Math.floor(place.v());
    double[] across = lanczos(place.u() - left);
    double[] down = lanczos(place.v() - top);
    Square rows =
        new Square(
            radius + LANCZOS,
            (u, v) -> {
              double sum = 0;
              for (int tap = 0; tap < across.length; tap++) {
                sum += across[tap] * cut.at(within(u + left + tap + 1 - LANCZOS), within(v + top));
              }
              return sum - cut.sky();
            });
    return new Square(
        radius,
        (u, v) -> {
          double sum = 0;
          for (int tap = 0; tap < down.length; tap++) {
            sum += down[tap] * rows.at(u, v + tap + 1 - LANCZOS);
          }
          return sum;
        });
  }

  private static int within(int offset) {
    return Math.max(-Stamp.OUTER_RADIUS, Math.min(Stamp.OUTER_RADIUS, offset));
  }

  private static double[] lanczos(double fraction) {
    double[] weights = new double[2 * LANCZOS];
    for (int tap = 0; tap < weights.length; tap++) {
      double angle = Math.PI * (tap + 1 - LANCZOS - fraction);
      weights[tap] =
          angle == 0
              ? 1
              : StrictMath.sin(angle) * StrictMath.sin(angle / LANCZOS) * LANCZOS / (angle * angle);
    }
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }
}
