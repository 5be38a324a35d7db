package io.skytile.solvers.sources;

import java.io.Serializable;

/**
 * The light in an aperture. Masked pixels count as the mean of the others; if all are masked, the
 * value and its error are NaN.
 *
 * @param area the aperture's pixels within the raster, of which {@code maskedArea} are masked
 * @param clipped whether the raster's edge cuts the aperture
 */
public record Flux(double value, double error, double area, double maskedArea, boolean clipped)
    implements Serializable {}
