/** Finds the objects of an image: thresholds, labels, deblends and cleans. */
package io.skytile.solvers.internal.extract.detect;
