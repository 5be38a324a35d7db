package io.skytile.solvers.internal.extract.detect;

import java.io.Serializable;

/**
 * What an object's own pixels say of it.
 *
 * @param filteredFlux the sum of the filtered pixels, by which the moments are weighted
 * @param flux the sum of the unfiltered ones
 * @param sizeCorrection κ, which makes up for the light below the threshold
 * @param peak the brightest unfiltered pixel, which lies at (peakX, peakY)
 * @param summitX with {@code summitY}, the brightest filtered pixel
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
    int summitX,
    int summitY,
    boolean atEdge)
    implements Serializable {
  /** With the light that another image, or another sky, puts into the same pixels. */
  public Shape withLight(double otherFlux, float otherPeak, int x, int y) {
    return new Shape(
        conic,
        a,
        b,
        area,
        filteredFlux,
        otherFlux,
        threshold,
        sizeCorrection,
        filteredPeak,
        otherPeak,
        x,
        y,
        summitX,
        summitY,
        atEdge);
  }

  /** The angle of the major axis, in radians. */
  public double theta() {
    double determinant = conic.cxx() * conic.cyy() - conic.cxy() * conic.cxy() / 4;
    return Conic.angleOfMoments(
        conic.cyy() / determinant, conic.cxx() / determinant, -conic.cxy() / 2 / determinant);
  }
}
