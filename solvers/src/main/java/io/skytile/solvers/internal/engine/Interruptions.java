package io.skytile.solvers.internal.engine;

import java.io.InterruptedIOException;

/** Ends a run whose thread was interrupted while it waited. */
public final class Interruptions {
  private Interruptions() {}

  /** Keeps the thread's interrupt, and returns the exception to throw. */
  public static InterruptedIOException asFailure() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("The run was interrupted.");
  }
}
