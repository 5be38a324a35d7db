/** Sorts raw frames into a plan, and makes its masters on an engine. */
package io.skytile.solvers.internal.calibrate;
