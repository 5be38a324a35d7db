package io.skytile.solvers.internal.extract;

import io.skytile.solvers.sources.Ellipse;
import java.io.Serializable;

/**
 * What an object's own pixels say of it.
 *
 * @param filteredFlux the sum of the filtered pixels, by which the moments are weighted
 * @param flux the sum of the unfiltered ones
 * @param sizeCorrection κ, which makes up for the light below the threshold
 * @param peak the brightest unfiltered pixel, which lies at (peakX, peakY)
 */
public record Shape(
    Conic conic,
    double a,
    double b,
    long area,
    double filteredFlux,
    double flux,
    float threshold,
    double sizeCorrection,
    float filteredPeak,
    float peak,
    int peakX,
    int peakY,
    boolean atEdge)
    implements Serializable {
  /** The angle of the major axis, in radians. */
  public double theta() {
    return Ellipse.ofCoefficients(0, 0, conic.cxx(), conic.cyy(), conic.cxy()).theta();
  }
}
