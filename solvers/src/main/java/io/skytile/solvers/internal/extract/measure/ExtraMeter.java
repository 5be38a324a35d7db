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
  private final ImageFlags.@Nullable Source flagImage;
  private final Stamp hidden;
  private final IsophoteMeter isophotes;
  private final GrowthCurve growth;
  private final WindowMeter windows;

  /**
   * Takes the stamps of the object being measured.
   *
   * @param corrected in which its neighbours are replaced
   * @param hidden in which they are NaN
   */
  ExtraMeter(
      Residuals residuals,
      MeasurePlan plan,
      PhotonNoise photons,
      Stamp corrected,
      Stamp hidden,
      ImageFlags.@Nullable Source flagImage) {
    this.residuals = residuals;
    this.plan = plan;
    this.flagImage = flagImage;
    this.hidden = hidden;
    this.isophotes = new IsophoteMeter(residuals, photons, plan.measures().analysisRatio());
    this.growth = new GrowthCurve(residuals, corrected);
    this.windows = new WindowMeter(residuals, corrected, photons);
  }

  ExtraValues examine(
      Detection object, double kronFlux, double[] circleFluxes, double[] circleErrors)
      throws IOException {
    Shape shape = object.shape();
    boolean windowed = plan.needs(ExtraMeasurement.WINDOW);
    Isophote isophote =
        windowed || plan.needs(ExtraMeasurement.ISOPHOTE) ? isophotes.measure(object) : null;
    List<Double> fractions = plan.measures().fluxFractions();
    double[] radii = new double[plan.needs(ExtraMeasurement.FLUX_RADII) ? fractions.size() : 0];
    if (windowed || radii.length > 0) {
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
            : Double.NaN);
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
