package io.skytile.solvers.sources;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.SettingChecks;
import io.skytile.solvers.internal.extract.measure.ApertureSum;
import io.skytile.solvers.internal.extract.measure.Apertures;
import io.skytile.solvers.internal.extract.measure.PhotometrySettings;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;

/**
 * Sums apertures on a sky-subtracted raster, a batch at a time. Immutable and thread-safe. A circle
 * is {@link Ellipse#circle}; an object's aperture is its ellipse, {@link Ellipse#scaled}.
 */
public final class Photometry {
  private interface Measure<T> {
    T apply(Apertures apertures, Conic conic) throws IOException;
  }

  private final Window window;
  private final Residuals residuals;
  private final int subpixels;
  private final double gain;

  private Photometry(Window window, Residuals residuals, int subpixels, double gain) {
    SettingChecks.subpixels(subpixels);
    SettingChecks.gain(gain);
    this.window = window;
    this.residuals = residuals;
    this.subpixels = subpixels;
    this.gain = gain;
  }

  /** On a raster whose pixels all have the same noise. */
  public static Photometry of(Raster subtracted, double rms) {
    return of(subtracted, Residuals.of(subtracted, rms));
  }

  /** On a raster with a map of its noise. */
  public static Photometry of(Raster subtracted, Raster rmsMap) {
    return of(subtracted, Residuals.of(subtracted, rmsMap));
  }

  private static Photometry of(Raster subtracted, Residuals residuals) {
    PhotometrySettings standard = PhotometrySettings.DEFAULT;
    return new Photometry(subtracted.window(), residuals, standard.subpixels(), standard.gain());
  }

  /** Sets the samples along each side of a pixel, 5 by default; 0 takes the exact overlap. */
  public Photometry withSubpixels(int samples) {
    return new Photometry(window, residuals, samples, gain);
  }

  /** Adds photon noise to the errors, at this many electrons for each unit of flux. */
  public Photometry withGain(double electrons) {
    return new Photometry(window, residuals, subpixels, electrons);
  }

  /** One flux for each aperture. */
  public List<Flux> sum(List<Ellipse> apertures) {
    return each(apertures, (sums, conic) -> flux(sums.sum(conic, 1, subpixels)));
  }

  /** One flux for each ring between two multiples of an ellipse. */
  public List<Flux> sumAnnuli(List<Ellipse> ellipses, double inner, double outer) {
    if (!(inner >= 0 && outer > inner && Double.isFinite(outer))) {
      throw new IllegalArgumentException(
          "An annulus needs 0 <= inner < outer: " + inner + ", " + outer);
    }
    return each(
        ellipses,
        (sums, conic) -> {
          ApertureSum whole = sums.sum(conic, outer, subpixels);
          return flux(inner == 0 ? whole : whole.minus(sums.sum(conic, inner, subpixels)));
        });
  }

  /**
   * The first moment of the light within {@code reach} times each ellipse, in units of that
   * ellipse; 0 where the light is not positive. SExtractor takes a reach of 6.
   */
  public double[] kronRadii(List<Ellipse> ellipses, double reach) {
    SettingChecks.positive("The Kron reach", reach);
    return each(ellipses, (sums, conic) -> sums.firstMoment(conic, reach)).stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private <T> List<T> each(List<Ellipse> ellipses, Measure<T> measure) {
    Apertures apertures = new Apertures(residuals);
    return ellipses.stream()
        .map(each -> InMemory.run(() -> measure.apply(apertures, InMemory.relative(each, window))))
        .toList();
  }

  private Flux flux(ApertureSum sum) {
    return new Flux(
        sum.correctedFlux(), sum.error(gain), sum.area(), sum.maskedArea(), sum.clipped());
  }
}
