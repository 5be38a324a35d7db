package io.skytile.yarn.internal.master;

import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Spark's driver, in whatever state a test puts it. */
final class FakeDriver implements Driver {
  final Set<String> active = new HashSet<>();
  final Set<String> holdingState = new HashSet<>();
  final List<String> blamed = new ArrayList<>();
  int waiting;
  volatile long tasks;
  volatile boolean cancelled;
  volatile boolean stopped;

  @Override
  public boolean isActive(String executor) {
    return active.contains(executor);
  }

  @Override
  public boolean isBusy(String executor) {
    return false;
  }

  @Override
  public long tasksStarted(String executor) {
    return tasks;
  }

  @Override
  public int waitingTasks() {
    return waiting;
  }

  @Override
  public int runningTasks() {
    return 0;
  }

  @Override
  public List<Footprint> unread() {
    return List.of();
  }

  @Override
  public boolean retire(String executor) {
    return !holdingState.contains(executor);
  }

  @Override
  public void executorLost(String executor, int exitCode, boolean blamesTasks, String reason) {
    active.remove(executor);
    if (blamesTasks) {
      blamed.add(executor);
    }
  }

  @Override
  public void cancelJobs() {
    cancelled = true;
  }

  @Override
  public boolean isStopped() {
    return stopped;
  }
}
