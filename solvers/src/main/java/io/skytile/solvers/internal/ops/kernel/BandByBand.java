package io.skytile.solvers.internal.ops.kernel;

/** Marks an operation on one image that may be given any of its bands without the others. */
public interface BandByBand {}
