package io.skytile.solvers.internal.extract.measure;

/**
 * An object's curve of growth.
 *
 * @param fluxes within circles whose radii rise in equal steps to {@code reach}, in pixels
 */
public record Growth(double reach, double[] fluxes) {
  /** The flux within a share of the reach, above 0 and up to 1. */
  public double fluxWithin(double share) {
    double rings = share * fluxes.length;
    int outer = Math.min(fluxes.length, (int) Math.ceil(rings)) - 1;
    double inner = outer == 0 ? 0 : fluxes[outer - 1];
    return inner + (rings - outer) * (fluxes[outer] - inner);
  }
}
