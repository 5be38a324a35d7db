/** Measures detected objects: fluxes, radii, windows and flags. */
package io.skytile.solvers.internal.extract.measure;
