package io.skytile.solvers.internal.ops.kernel;

/**
 * Marks an operation that itself mirrors at the edges of its inputs. It is handed tiles as they are
 * read, with halos that end at the image's edge, which saves copying them.
 */
public interface SelfMirroring {}
