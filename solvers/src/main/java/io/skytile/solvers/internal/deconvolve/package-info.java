/**
 * Removes a point-spread function from each of many stamps by Condat's primal-dual iteration, with
 * a sparse or a low-rank prior (Farrens et al., A&amp;A 601, A66).
 *
 * <p>Stamps are worked on in groups, one in each vector lane. A <em>plane</em> holds a value for
 * each pixel of a group: element {@code (y * width + x) * LANES + lane}.
 */
package io.skytile.solvers.internal.deconvolve;
