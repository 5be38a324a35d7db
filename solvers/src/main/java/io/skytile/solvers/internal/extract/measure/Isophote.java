package io.skytile.solvers.internal.extract.measure;

import io.skytile.tiling.Window;

/**
 * What a second look at an object's own pixels adds to its shape.
 *
 * @param area the pixels above the analysis threshold
 * @param error the covariance of the barycentre
 * @param badPixels those that are bad on the measured image
 * @param besideBad those that touch a bad pixel of the detection image
 * @param levelAreas the pixels above levels that rise by one factor from the threshold to the peak;
 *     empty unless a column needs them
 */
public record Isophote(
    Window box,
    long area,
    double fluxError,
    Moments error,
    double fwhm,
    int badPixels,
    int besideBad,
    long[] levelAreas) {
  static final int LEVELS = 8;
}
