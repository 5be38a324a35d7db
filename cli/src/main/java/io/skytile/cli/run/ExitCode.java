package io.skytile.cli.run;

import io.skytile.solvers.internal.run.Outcome;

/** The process's exit codes. */
public final class ExitCode {
  public static final int DONE = 0;

  /** No output was left. */
  public static final int FAILED = 1;

  public static final int USAGE = 2;

  /** Done, but some inputs were skipped. */
  public static final int SKIPPED = 3;

  private ExitCode() {}

  public static int of(Outcome outcome) {
    return outcome.skipped().isEmpty() ? DONE : SKIPPED;
  }
}
