/**
 * Runs iterative solvers whose state stays on the executors and changes in place.
 *
 * <p>Spark's cache is not used for that state, since it assumes that a block never changes: it
 * hands out copies from disk and from other executors, and changes to a copy are lost. Each
 * executor keeps its partitions in a store of its own instead, and every pass is a new job without
 * lineage whose tasks are sent to the holders. A partition knows how many updates it has had. When
 * a task finds another number, or a holder is gone, the whole run returns to its last checkpoint.
 */
package io.skytile.solvers.internal.engine.resident;
