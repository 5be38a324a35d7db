/** Combines aligned frames pixel by pixel. */
package io.skytile.solvers.internal.ops.stack;
