package io.skytile.yarn.internal.spark;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.yarn.internal.master.Driver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.ShuffleStatus;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.ExecutorExited;
import org.apache.spark.scheduler.MapStatus;
import scala.jdk.javaapi.CollectionConverters;

/** A running context, as the allocator sees it. */
record SparkDriver(SparkContext context, Scheduler scheduler, Backend backend) implements Driver {
  @Override
  public boolean isActive(String executor) {
    return backend.isExecutorActive(executor);
  }

  @Override
  public boolean isBusy(String executor) {
    return scheduler.isExecutorBusy(executor);
  }

  @Override
  public long tasksStarted(String executor) {
    return scheduler.tasksStarted(executor);
  }

  @Override
  public int waitingTasks() {
    synchronized (scheduler) {
      return scheduler.stages().stream().mapToInt(Stage::waitingTasks).sum();
    }
  }

  @Override
  public int runningTasks() {
    synchronized (scheduler) {
      return scheduler.stages().stream().mapToInt(Stage::runningTasks).sum();
    }
  }

  /** Spark knows a task's hosts but not its bytes; the planner makes splits of about one size. */
  @Override
  public List<Footprint> unread() {
    List<List<String>> waiting = new ArrayList<>();
    synchronized (scheduler) {
      scheduler.stages().forEach(stage -> waiting.addAll(stage.waitingTaskHosts()));
    }
    return waiting.stream()
        .map(hosts -> new Footprint(1, hosts.stream().collect(Collectors.toMap(h -> h, h -> 1L))))
        .toList();
  }

  @Override
  public boolean retire(String executor) {
    if (holdsCachedBlocks(executor) || holdsShuffleOutput(executor)) {
      return false;
    }
    // The flags: keep the wanted total, count no failure, spare it if a task has just started.
    return backend
        .killExecutors(
            CollectionConverters.asScala(List.of(executor)).toList(), false, false, false)
        .nonEmpty();
  }

  @Override
  public void executorLost(String executor, int exitCode, boolean blamesTasks, String reason) {
    backend.removeExecutor(executor, new ExecutorExited(exitCode, blamesTasks, reason));
  }

  @Override
  public void cancelJobs() {
    context.cancelAllJobs();
  }

  @Override
  public boolean isStopped() {
    return context.isStopped();
  }

  private boolean holdsCachedBlocks(String executor) {
    return Arrays.stream(context.env().blockManager().master().getStorageStatus())
        .anyMatch(
            store ->
                store.blockManagerId().executorId().equals(executor)
                    && store.rddBlocks().nonEmpty());
  }

  private boolean holdsShuffleOutput(String executor) {
    for (ShuffleStatus shuffle :
        CollectionConverters.asJava(scheduler.mapOutputTracker().shuffleStatuses()).values()) {
      for (MapStatus output : shuffle.mapStatuses()) {
        if (output != null && output.location().executorId().equals(executor)) {
          return true;
        }
      }
    }
    return false;
  }
}
