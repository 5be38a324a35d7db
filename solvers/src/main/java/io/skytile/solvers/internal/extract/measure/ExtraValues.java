package io.skytile.solvers.internal.extract.measure;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An object's measurements beyond the standard ones. Those that no column needs are null or empty.
 *
 * @param circleFluxes of the circles after the first
 * @param psfFwhm in pixels; NaN without a PSF
 * @param vignet row after row
 */
public record ExtraValues(
    double[] circleFluxes,
    double[] circleErrors,
    @Nullable Isophote ownPixels,
    @Nullable ImageFlags combinedFlags,
    double[] fluxRadii,
    @Nullable WindowedShape windowed,
    float[] vignet,
    double skyLevel,
    @Nullable EllipseFlux petrosianFlux,
    @Nullable Growth growthCurve,
    @Nullable PsfFit psfFit,
    @Nullable PsfFit pointSourceFit,
    double psfFwhm) {
  public PsfFit pointSource() {
    return Objects.requireNonNull(pointSourceFit);
  }

  public EllipseFlux petrosian() {
    return Objects.requireNonNull(petrosianFlux);
  }

  public Growth growth() {
    return Objects.requireNonNull(growthCurve);
  }

  public PsfFit psf() {
    return Objects.requireNonNull(psfFit);
  }

  public Isophote isophote() {
    return Objects.requireNonNull(ownPixels);
  }

  public ImageFlags imageFlags() {
    return Objects.requireNonNull(combinedFlags);
  }

  public WindowedShape window() {
    return Objects.requireNonNull(windowed);
  }
}
