package io.skytile.solvers.internal.ops.subtract;

import java.io.Serializable;

/**
 * A point-spread function.
 *
 * @param shape of sum 1
 * @param fwhm in pixels
 * @param noise the root of its pixels' summed variances; 0 if it is exact
 */
record Psf(Square shape, double fwhm, double noise) implements Serializable {}
