/** Pixel arithmetic: expressions are parsed into a list of steps over rows of doubles. */
package io.skytile.solvers.internal.ops.calc;
