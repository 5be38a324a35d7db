package io.skytile.solvers.internal.ops.align;

/** The ranks of one star in the frame and in the reference. */
record Pair(int frame, int reference) {}
