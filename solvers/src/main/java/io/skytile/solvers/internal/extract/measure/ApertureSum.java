package io.skytile.solvers.internal.extract.measure;

/**
 * Weighted sums over an aperture's pixels.
 *
 * @param flux of the pixels that are not masked, as is {@code variance}
 * @param area of all pixels within the image
 * @param clipped whether the image's edge cuts the aperture's box
 */
public record ApertureSum(
    double flux, double variance, double area, double maskedArea, boolean clipped) {
  /** The ring between this aperture and one inside it. */
  public ApertureSum minus(ApertureSum inner) {
    return new ApertureSum(
        flux - inner.flux,
        variance - inner.variance,
        area - inner.area,
        maskedArea - inner.maskedArea,
        clipped);
  }

  /** The flux as if masked pixels had the mean of the others; NaN if all are masked. */
  public double correctedFlux() {
    return flux * correction();
  }

  /** Takes electrons for each unit of flux, or 0 to leave photon noise out. */
  public double error(double gain) {
    double photons = gain > 0 && flux > 0 ? flux / gain : 0;
    return Math.sqrt((variance + photons) * correction());
  }

  private double correction() {
    if (maskedArea == 0) {
      return 1;
    }
    return area - maskedArea > 1e-9 ? area / (area - maskedArea) : Double.NaN;
  }
}
