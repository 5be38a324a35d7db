/** Loops and sorting networks that several raster solvers share. */
package io.skytile.solvers.internal.ops.kernel;
