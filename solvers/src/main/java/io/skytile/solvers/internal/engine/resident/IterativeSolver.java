package io.skytile.solvers.internal.engine.resident;

import java.io.IOException;

/**
 * The driver's side of an iterative method. All that it must remember goes in its progress, since
 * any call may be repeated from an earlier progress, or in another process.
 *
 * @param <P> the progress: an immutable record that Jackson can write and read
 * @param <R> the result
 */
public interface IterativeSolver<P, R> {
  Class<P> progressType();

  /** Prepares freshly loaded partitions. Not called when a checkpoint is restored. */
  P start(Partitions partitions) throws IOException;

  int iterations(P progress);

  boolean isDone(P progress);

  /** Runs one iteration or a few. A checkpoint may follow. */
  P advance(Partitions partitions, P progress) throws IOException;

  /** Writes and commits the outputs; the checkpoint is then removed. */
  R finish(Partitions partitions, P progress) throws IOException;
}
