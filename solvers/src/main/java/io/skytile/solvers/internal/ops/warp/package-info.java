/** Resamples an image onto another grid, on the sky or on a map. */
package io.skytile.solvers.internal.ops.warp;
