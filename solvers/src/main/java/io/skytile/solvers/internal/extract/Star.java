package io.skytile.solvers.internal.extract;

import java.io.Serializable;
import java.util.Comparator;

/**
 * A source as alignment needs it: in pixels from 0, or in the coordinates of some world.
 *
 * @param variance of either coordinate; 0 if it is not known
 * @param flux all of its light; NaN if that is not known
 * @param fluxVariance relative to the squared flux
 * @param clean whether it is a whole, unsaturated point source, whose flux can be trusted
 */
public record Star(
    double x, double y, double variance, double flux, double fluxVariance, boolean clean)
    implements Serializable {
  /** Those of unknown flux come last. */
  public static final Comparator<Star> BRIGHTEST_FIRST =
      Comparator.comparingDouble(star -> -star.flux());
}
