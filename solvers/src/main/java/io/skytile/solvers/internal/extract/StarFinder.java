package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.Extraction.Share;
import io.skytile.solvers.internal.extract.catalogue.Catalogue;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.FilterKernel;
import io.skytile.solvers.internal.extract.detect.Flags;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.solvers.internal.extract.measure.ExtraValues;
import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.Measurement;
import io.skytile.solvers.internal.extract.measure.PhotometrySettings;
import io.skytile.solvers.internal.extract.measure.WindowedShape;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.solvers.internal.run.Regions;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Extracts a frame's brightest stars, without its hot pixels and cosmic rays. Centres are those of
 * a Gaussian window. Fluxes are taken in a circle that follows the seeing, and corrected for the
 * light outside it, so those of two frames compare.
 */
public final class StarFinder {
  /** The sky, the detection, the sky between the sources, the centres and the fluxes. */
  public static final int PASSES = 5;

  private static final int MOST_STARS = 3000;

  /** The sky is taken again without so many axes around each source, whose wings would raise it. */
  private static final double SKY_MASK = 6;

  private static final double MOST_MASKED = 0.35;

  /** The filter leaves a quarter of a hot pixel's height, and more of any star's. */
  private static final double LEAST_FILTERED_PEAK = 0.36;

  /** In pixels, along the minor axis. A track is thinner than the optics can draw. */
  private static final double LEAST_WIDTH = 0.42;

  /** The circles of the flux and of all light, in half-light radii. */
  private static final double INNER = 2.5;

  private static final double OUTER = 7;

  /** Where neighbours and noise exceed this share of a star, its outer light is taken as usual. */
  private static final double MOST_DOUBT = 0.15;

  private static final double USUAL_CORRECTION = 1.1;

  /** The share of a wide or saturated source's light that the circle may miss. */
  private static final double WIDE_ERROR = 0.3;

  /** How many of the best stars tell the seeing, and the light outside the inner circle. */
  private static final int BEST_STARS = 25;

  /** A source that is this much wider than the stars is a galaxy or a blend. */
  private static final double WIDE = 1.15;

  /** One this much narrower is a clump of hot pixels, which every frame of a camera shares. */
  private static final double NARROW = 0.55;

  /** A neighbour pulls a centre by about this share of the half-light radius. */
  private static final double BLEND_PULL = 0.1;

  /** Peaks this near the highest count as saturated if there are several, as a ceiling makes. */
  private static final double NEAR_CEILING = 0.85;

  private static final int PEAKS_AT_CEILING = 3;

  private record Centre(double x, double y, double variance, double radius, boolean starlike)
      implements Serializable {}

  private record Light(double inner, double error, double outer, boolean whole)
      implements Serializable {}

  private record Found(Centre centre, Light light, Detection object) {}

  private interface Reading<R> extends Serializable {
    R of(Measurement row);
  }

  private final double threshold;
  private final SourcePasses passes;
  private final Camera camera;
  private final List<Share> shares;

  private StarFinder(Regions image, double threshold) throws IOException {
    this.threshold = threshold;
    ExtractSettings settings = settings(1, SKY_MASK, "XWIN_IMAGE");
    camera = Catalogue.of(image.info(), settings, noWcs -> {}).camera();
    passes = new SourcePasses(image.then(new StarPixels()), null, settings);
    List<Share> all = Extraction.shares(passes, settings);
    shares = brightest(all, skyBetween(all));
  }

  /** The masks shrink in a crowded field, so that some sky is left. */
  private SkyModel skyBetween(List<Share> all) throws IOException {
    double covered =
        objects(all).mapToDouble(each -> Math.PI * each.shape().a() * each.shape().b()).sum();
    double scale = Math.min(SKY_MASK, Math.sqrt(MOST_MASKED * passes.image().area() / covered));
    return Extraction.maskedSky(passes, settings(1, scale), objects(all).toList());
  }

  /** Brightest first. Takes the threshold of detection, in units of the sky's noise. */
  public static List<Star> find(Survey image, double threshold) throws IOException {
    // Only a run's own survey can keep the pixels from one pass to the next.
    return new StarFinder((Regions) image, threshold).stars();
  }

  private ExtractSettings settings(double halfLightRadius, double skyMask, String... columns) {
    ExtractSettings usual = ExtractSettings.DEFAULT;
    ColumnList wanted = ColumnList.NONE;
    for (String column : columns) {
      wanted = wanted.with(column);
    }
    MeasureSettings.HeaderKeys keys =
        new MeasureSettings.HeaderKeys("GAIN", "SATURATE", Double.POSITIVE_INFINITY);
    return new ExtractSettings(
        usual.mesh(),
        new DetectionSettings(
            threshold, false, 5, FilterKernel.DEFAULT, false, 32, 0.005, 1, false),
        new PhotometrySettings(INNER * halfLightRadius, 5, 6, 2.5, 3.5, 0),
        true,
        0,
        skyMask,
        Double.NaN,
        MapSettings.NONE,
        new MeasureSettings(
            List.of(OUTER * halfLightRadius),
            List.of(0.5),
            0,
            MeasureSettings.Masking.NONE,
            1,
            0,
            keys,
            MeasureSettings.DEFAULT.adaptive(),
            0,
            MeasureSettings.DEFAULT.stars()),
        wanted,
        List.of());
  }

  private static List<Share> brightest(List<Share> all, SkyModel sky) {
    Predicate<Shape> broad = shape -> shape.filteredPeak() > LEAST_FILTERED_PEAK * shape.peak();
    double[] fluxes =
        objects(all)
            .map(Detection::shape)
            .filter(broad)
            .mapToDouble(Shape::flux)
            .sorted()
            .toArray();
    double least = fluxes.length > MOST_STARS ? fluxes[fluxes.length - MOST_STARS] : 0;
    return all.stream()
        .map(
            share ->
                share.only(each -> broad.test(each.shape()) && each.shape().flux() >= least, sky))
        .toList();
  }

  private static Stream<Detection> objects(List<Share> shares) {
    return shares.stream().flatMap(share -> share.objects().stream());
  }

  private <R> List<R> measure(ExtractSettings settings, Reading<R> reading) throws IOException {
    Camera device = camera;
    List<R> all = new ArrayList<>();
    passes
        .map(
            shares,
            (region, share) ->
                region.measure(share, settings, device).stream().map(reading::of).toList())
        .forEach(all::addAll);
    return all;
  }

  private static Centre centre(Measurement row) {
    ExtraValues details = Objects.requireNonNull(row.details());
    WindowedShape window = details.window();
    double pull = (row.flags() & Flags.DEBLENDED) == 0 ? 0 : BLEND_PULL * details.fluxRadii()[0];
    return new Centre(
        window.x(),
        window.y(),
        (window.error().xx() + window.error().yy()) / 2 + pull * pull,
        details.fluxRadii()[0],
        window.flags() == 0
            && window.moments().b() > LEAST_WIDTH
            && details.fluxRadii()[0] > 0
            && (row.flags() & Flags.AT_EDGE) == 0);
  }

  private static Light light(Measurement row) {
    return new Light(
        row.circleFlux(),
        row.circleError(),
        Objects.requireNonNull(row.details()).circleFluxes()[0],
        (row.flags() & (Flags.SATURATED | Flags.BIASED)) == 0);
  }

  private List<Star> stars() throws IOException {
    List<Detection> objects = objects(shares).toList();
    List<Centre> centres =
        measure(settings(1, SKY_MASK, "XWIN_IMAGE", "FLUX_RADIUS"), StarFinder::centre);
    int[] starlike =
        IntStream.range(0, objects.size()).filter(i -> centres.get(i).starlike()).toArray();
    if (starlike.length == 0) {
      return List.of();
    }
    double ceiling =
        ceiling(Arrays.stream(starlike).mapToDouble(i -> objects.get(i).shape().peak()));
    // The highest peaks below the ceiling are those of stars rather than of galaxies.
    double radius =
        commonest(
            Arrays.stream(starlike)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> merit(objects.get(i), ceiling)))
                .limit(Math.min(BEST_STARS, (starlike.length + 1) / 2))
                .mapToDouble(i -> centres.get(i).radius()));
    List<Light> lights = measure(settings(radius, SKY_MASK, "FLUX_APER(2)"), StarFinder::light);
    List<Found> all =
        IntStream.range(0, objects.size())
            .mapToObj(i -> new Found(centres.get(i), lights.get(i), objects.get(i)))
            .toList();
    List<Found> stars =
        all.stream()
            .filter(
                each ->
                    each.centre().starlike()
                        && each.centre().radius() > NARROW * radius
                        && each.light().inner() > 0)
            .toList();
    Predicate<Found> clean =
        each ->
            each.light().whole()
                && each.centre().radius() < WIDE * radius
                && each.object().shape().peak() < ceiling;
    List<Found> cleanStars = stars.stream().filter(clean).toList();
    double correction = correction(cleanStars.isEmpty() ? stars : cleanStars, all, radius);
    return stars.stream()
        .map(each -> star(each, correction, clean.test(each)))
        .sorted(Star.BRIGHTEST_FIRST)
        .toList();
  }

  /** The middle of the tightest third, since stars are all of one size and galaxies are not. */
  private static double commonest(DoubleStream radii) {
    double[] sorted = radii.sorted().toArray();
    int span = (sorted.length + 1) / 3;
    int best = 0;
    for (int first = 1; first + span < sorted.length; first++) {
      best =
          sorted[first + span] / sorted[first] < sorted[best + span] / sorted[best] ? first : best;
    }
    return sorted[best + span / 2];
  }

  private static double ceiling(DoubleStream peaks) {
    double[] sorted = peaks.sorted().toArray();
    double near = NEAR_CEILING * sorted[sorted.length - 1];
    boolean piled =
        sorted.length >= PEAKS_AT_CEILING && sorted[sorted.length - PEAKS_AT_CEILING] > near;
    return piled ? near : Double.POSITIVE_INFINITY;
  }

  private static double merit(Detection object, double ceiling) {
    return object.shape().peak() < ceiling ? -object.shape().peak() : 0;
  }

  /**
   * All light over that in the inner circle, from bright stars that neighbours disturb least. NaN
   * if even those are crowded.
   */
  private static double correction(List<Found> stars, List<Found> all, double radius) {
    record Growth(double ratio, double doubt) {}
    List<Growth> growths = new ArrayList<>();
    Comparator<Found> brightestFirst = Comparator.comparingDouble(each -> -each.light().inner());
    for (Found star : stars.stream().sorted(brightestFirst).limit(8 * BEST_STARS).toList()) {
      double inside = 0;
      double near = 0;
      for (Found other : all) {
        double dx = other.centre().x() - star.centre().x();
        double dy = other.centre().y() - star.centre().y();
        double distance = Math.sqrt(dx * dx + dy * dy) / radius;
        double flux = distance > 0 ? other.object().shape().flux() : 0;
        inside += distance < OUTER ? flux : 0;
        near += distance < OUTER + 2 * INNER ? flux : 0;
      }
      Light light = star.light();
      growths.add(
          new Growth(
              (light.outer() - inside) / light.inner(),
              (near + light.error() * OUTER / INNER) / light.inner()));
    }
    growths.sort(Comparator.comparingDouble(Growth::doubt));
    int count = Math.min(BEST_STARS, (growths.size() + 1) / 2);
    boolean crowded = count == 0 || growths.get(count / 2).doubt() > MOST_DOUBT;
    return crowded
        ? Double.NaN
        : Math.max(1, Selection.median(growths.stream().limit(count).mapToDouble(Growth::ratio)));
  }

  /** Takes NaN for the correction of a crowded field, where no flux is clean. */
  private static Star star(Found found, double correction, boolean pointlike) {
    Centre centre = found.centre();
    boolean crowded = Double.isNaN(correction);
    double flux = (crowded ? USUAL_CORRECTION : correction) * found.light().inner();
    double error = found.light().error() / found.light().inner() + (pointlike ? 0 : WIDE_ERROR);
    return new Star(
        centre.x(), centre.y(), centre.variance(), flux, error * error, pointlike && !crowded);
  }
}
