/** The median filter, which works on stored samples so that every type keeps its exact values. */
package io.skytile.solvers.internal.ops.filter.median;
