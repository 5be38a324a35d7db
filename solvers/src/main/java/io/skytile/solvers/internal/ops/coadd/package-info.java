/** Resamples many images onto one grid and combines them: co-adds on the sky, and map mosaics. */
package io.skytile.solvers.internal.ops.coadd;
