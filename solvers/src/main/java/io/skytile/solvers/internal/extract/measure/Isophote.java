package io.skytile.solvers.internal.extract.measure;

import io.skytile.tiling.Window;

/**
 * What a second look at an object's own pixels adds to its shape.
 *
 * @param area the pixels above the analysis threshold
 * @param error the covariance of the barycentre
 * @param badPixelFlags 1 if a bad pixel lies among the object's, plus 2 if one touches them
 */
public record Isophote(
    Window box, long area, double fluxError, Moments error, double fwhm, int badPixelFlags) {}
