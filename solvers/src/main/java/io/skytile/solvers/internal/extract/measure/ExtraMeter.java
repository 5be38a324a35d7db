package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the measurements beyond the standard ones, as far as the columns need them. */
final class ExtraMeter {
  /** What PSFEx takes for a pixel that is not known. */
  static final float UNKNOWN_PIXEL = -1e30f;

  private static final double HALF = 0.5;

  private final Residuals residuals;
  private final MeasurePlan plan;
  private final PhotonNoise photons;
  private final ImageFlags.@Nullable Source flagImage;
  private final Stamp hidden;
  private final Apertures apertures;
  private final EllipseSizer sizer;
  private final IsophoteMeter isophotes;
  private final GrowthCurve growth;
  private final WindowMeter windows;
  private final @Nullable PsfMeter psf;

  /** The two views may be of one image. */
  ExtraMeter(
      ObjectView measured,
      ObjectView detected,
      MeasurePlan plan,
      PhotonNoise photons,
      @Nullable PsfModel model,
      ImageFlags.@Nullable Source flagImage) {
    this.residuals = measured.residuals;
    this.plan = plan;
    this.photons = photons;
    this.flagImage = flagImage;
    this.hidden = measured.hidden;
    this.apertures = measured.apertures;
    this.sizer = new EllipseSizer(plan, detected.apertures);
    this.isophotes = new IsophoteMeter(residuals, detected.residuals, photons, plan);
    this.growth =
        new GrowthCurve(residuals, measured.corrected, plan.measures().adaptive().leastReach());
    this.windows = new WindowMeter(residuals, measured.corrected, photons);
    this.psf =
        model == null
            ? null
            : new PsfMeter(model, plan.needs(ExtraMeasurement.POINT_SOURCE), measured, photons);
  }

  /** Takes the shape with the measured image's light. */
  ExtraValues examine(
      Detection object,
      Shape shape,
      Levels levels,
      double kronFlux,
      double[] circleFluxes,
      double[] circleErrors)
      throws IOException {
    boolean windowed = plan.needs(ExtraMeasurement.WINDOW);
    boolean grows = plan.needs(ExtraMeasurement.GROWTH);
    Isophote isophote =
        plan.needsIsophote() ? isophotes.measure(object.segment(), shape, levels) : null;
    List<Double> fractions = plan.measures().fluxFractions();
    double[] radii = new double[plan.needs(ExtraMeasurement.FLUX_RADII) ? fractions.size() : 0];
    if (windowed || grows || radii.length > 0) {
      growth.measure(shape);
    }
    for (int i = 0; i < radii.length; i++) {
      radii[i] = growth.radiusOf(fractions.get(i) * kronFlux);
    }
    return new ExtraValues(
        circleFluxes,
        circleErrors,
        isophote,
        plan.needs(ExtraMeasurement.IMAGE_FLAGS)
            ? ImageFlags.of(
                object.segment(), Objects.requireNonNull(flagImage), plan.maps().flagRule())
            : null,
        radii,
        windowed
            ? windows.measure(
                shape, growth.radiusOf(HALF * kronFlux), Objects.requireNonNull(isophote).error())
            : null,
        plan.needs(ExtraMeasurement.VIGNET) ? vignet(shape.conic()) : new float[0],
        plan.needs(ExtraMeasurement.SKY_LEVEL)
            ? residuals.skyAt(nearest(shape.conic().x()), nearest(shape.conic().y()))
                + levels.localSky()
            : Double.NaN,
        plan.needs(ExtraMeasurement.PETROSIAN) ? petrosian(shape) : null,
        grows ? growth.curve() : null,
        psf != null && plan.needs(ExtraMeasurement.PSF)
            ? psf.fitWithin(object.segment().wholeBox(), shape.conic(), levels.localSky())
            : null,
        psf != null && plan.needs(ExtraMeasurement.POINT_SOURCE)
            ? psf.fitAround(shape.conic())
            : null,
        psf == null ? Double.NaN : psf.fwhm(shape.conic()));
  }

  private EllipseFlux petrosian(Shape shape) throws IOException {
    double radius = sizer.petrosianRadius(shape);
    ApertureSum sum = sizer.sum(apertures, shape, radius);
    return new EllipseFlux(radius, sum.correctedFlux(), photons.error(sum));
  }

  private float[] vignet(Conic centre) throws IOException {
    List<Integer> size = plan.vignetShape();
    int width = size.get(0);
    int height = size.get(1);
    Window whole =
        new Window(
            nearest(centre.x()) - width / 2, nearest(centre.y()) - height / 2, width, height);
    Window inside = whole.intersection(residuals.bounds());
    hidden.cover(inside);
    float[] pixels = new float[width * height];
    Arrays.fill(pixels, UNKNOWN_PIXEL);
    for (int y = inside.y(); y < inside.bottom(); y++) {
      int row = hidden.rowOffset(y);
      for (int x = inside.x(); x < inside.right(); x++) {
        if (!Float.isNaN(hidden.values[row + x])) {
          pixels[(y - whole.y()) * width + x - whole.x()] = hidden.values[row + x];
        }
      }
    }
    return pixels;
  }

  private static int nearest(double coordinate) {
    return (int) (coordinate + HALF);
  }
}
