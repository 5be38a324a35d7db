package io.skytile.solvers.internal.resident;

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

  /** Prepares freshly loaded bundles. Not called when a checkpoint is restored. */
  P start(Bundles bundles) throws IOException;

  int iterations(P progress);

  boolean isDone(P progress);

  /** Runs one iteration or a few. A checkpoint may follow. */
  P advance(Bundles bundles, P progress) throws IOException;

  /** Writes and commits the outputs; the checkpoint is then removed. */
  R finish(Bundles bundles, P progress) throws IOException;
}
