/**
 * Where training samples come from: matrices in files, or patches and spectra drawn from images.
 */
package io.skytile.solvers.internal.scdl.samples;
