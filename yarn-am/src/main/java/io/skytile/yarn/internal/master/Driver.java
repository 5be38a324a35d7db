package io.skytile.yarn.internal.master;

import io.skytile.tiling.internal.placement.Footprint;
import java.util.List;

/** What the allocator needs of Spark's driver. Executors go by their Spark ids. */
public interface Driver {
  /** Whether the executor has registered and can be given tasks. */
  boolean isActive(String executor);

  boolean isBusy(String executor);

  /** How many tasks the executor has been given so far. */
  long tasksStarted(String executor);

  /** Tasks that wait for a core. */
  int waitingTasks();

  int runningTasks();

  /** Where the waiting tasks' input lies. */
  List<Footprint> unread();

  /** Takes an executor out of use, unless it is busy or holds cached blocks or shuffle output. */
  boolean retire(String executor);

  /** Lets the executor's tasks run again; they count as failed if {@code blamesTasks}. */
  void executorLost(String executor, int exitCode, boolean blamesTasks, String reason);

  void cancelJobs();

  boolean isStopped();
}
