/** What the raster solvers' jobs share: bundles on Spark, padded tiles, and output types. */
package io.skytile.solvers.internal.raster;
