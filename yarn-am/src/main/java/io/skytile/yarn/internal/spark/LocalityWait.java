package io.skytile.yarn.internal.spark;

/**
 * Decides when a stage's tasks may leave their hosts.
 *
 * <p>Spark's own rule knows only the executors that have registered. It hands a host's tasks to the
 * first executor that is up, and idles for hosts that will never have one.
 *
 * <p>The wait does not grow on a busy cluster. With the cores saturated, waiting for every task's
 * host was no quicker than reading remotely; see {@code benchmarks/run cluster load}.
 */
public final class LocalityWait {
  /** The best that any waiting task can hope for on a host of its data. */
  public enum Prospect {
    NO_EXECUTOR,
    RUNNING_EXECUTOR,
    STARTING_EXECUTOR
  }

  /** A JVM that is starting holds the wait's clock for at most this many waits. */
  private static final int START_UP_WAITS = 2;

  private static final long NEVER = Long.MAX_VALUE;

  private final long waitMillis;
  private long firstRefusal = NEVER;
  private long clockStart = NEVER;

  public LocalityWait(long waitMillis) {
    this.waitMillis = waitMillis;
  }

  /** Whether an executor that has no local task left may take another host's. */
  public boolean allowsRemote(long now, Prospect prospect) {
    if (prospect == Prospect.NO_EXECUTOR) {
      return true;
    }
    firstRefusal = Math.min(firstRefusal, now);
    clockStart = Math.min(clockStart, now);
    if (prospect == Prospect.STARTING_EXECUTOR) {
      clockStart = Math.min(now, firstRefusal + START_UP_WAITS * waitMillis);
    }
    return now - clockStart >= waitMillis;
  }
}
