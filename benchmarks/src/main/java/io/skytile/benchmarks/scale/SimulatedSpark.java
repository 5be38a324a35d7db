package io.skytile.benchmarks.scale;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.yarn.internal.master.Driver;
import io.skytile.yarn.internal.spark.LocalityWait;
import io.skytile.yarn.internal.spark.LocalityWait.Prospect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/** One stage of tasks on simulated executors, under the product's own {@link LocalityWait}. */
final class SimulatedSpark implements Driver {
  static final long START_UP_MILLIS = 5000;

  /** A core works through 100 MB a second, and takes twice as long over another host's bytes. */
  static final long BYTES_PER_MILLI = 100_000;

  private record Running(int task, long localBytes, long end) {}

  private static final class Executor {
    final int node;
    final long ready;
    final List<Running> running = new ArrayList<>();
    long started;
    long bytesDone;

    Executor(int node, long ready) {
      this.node = node;
      this.ready = ready;
    }
  }

  private final List<Footprint> splits;
  private final int cores;
  private final boolean showsHosts;
  private final LocalityWait wait;
  private final TaskQueues queues;
  private final Map<String, Executor> executors = new LinkedHashMap<>();
  private long now;
  private int done;
  private long localBytes;
  private long mostBytes;

  /** Unless {@code showsHosts}, the allocator does not learn where the waiting tasks' data lie. */
  SimulatedSpark(
      List<Footprint> splits, int nodes, int cores, LocalityWait wait, boolean showsHosts) {
    this.splits = splits;
    this.cores = cores;
    this.wait = wait;
    this.showsHosts = showsHosts;
    this.queues = new TaskQueues(splits, nodes);
  }

  void launch(String executor, int node) {
    executors.put(executor, new Executor(node, now + START_UP_MILLIS));
  }

  /** Ends the tasks that are due, and fills the free cores: with local tasks first. */
  void advanceTo(long time, Set<String> expectedHosts) {
    now = time;
    List<Executor> ready = executors.values().stream().filter(e -> e.ready <= now).toList();
    ready.forEach(this::finishTasks);
    List<Executor> free = offer(ready, queues::takeLocal);
    if (!free.isEmpty() && wait.allowsRemote(now, prospect(ready, expectedHosts))) {
      offer(free, node -> queues.takeAny());
    }
  }

  long localBytes() {
    return localBytes;
  }

  /** The bytes that the busiest executor has worked through. */
  long mostBytes() {
    return mostBytes;
  }

  private void finishTasks(Executor executor) {
    for (Running task : executor.running) {
      if (task.end() <= now) {
        done++;
        localBytes += task.localBytes();
        executor.bytesDone += splits.get(task.task()).bytes();
      }
    }
    executor.running.removeIf(task -> task.end() <= now);
    mostBytes = Math.max(mostBytes, executor.bytesDone);
  }

  /** Deals tasks out a core at a time, as Spark does. Returns the executors with a core left. */
  private List<Executor> offer(List<Executor> takers, IntUnaryOperator taskForNode) {
    for (int round = 0; round < cores; round++) {
      for (Executor executor : takers) {
        if (executor.running.size() < cores) {
          start(taskForNode.applyAsInt(executor.node), executor);
        }
      }
    }
    return takers.stream().filter(executor -> executor.running.size() < cores).toList();
  }

  private void start(int task, Executor executor) {
    if (task != TaskQueues.NONE) {
      Footprint split = splits.get(task);
      long local = split.bytesByHost().getOrDefault(Topology.host(executor.node), 0L);
      long millis = (2 * split.bytes() - local) / BYTES_PER_MILLI;
      executor.running.add(new Running(task, local, now + millis));
      executor.started++;
    }
  }

  private Prospect prospect(List<Executor> ready, Set<String> expectedHosts) {
    Map<Integer, Prospect> byNode = new HashMap<>();
    expectedHosts.forEach(host -> byNode.put(Topology.node(host), Prospect.STARTING_EXECUTOR));
    ready.forEach(executor -> byNode.put(executor.node, Prospect.RUNNING_EXECUTOR));
    byNode.keySet().removeIf(node -> !queues.hasLocal(node));
    return byNode.values().stream().max(Prospect::compareTo).orElse(Prospect.NO_EXECUTOR);
  }

  @Override
  public boolean isActive(String id) {
    Executor executor = executors.get(id);
    return executor != null && executor.ready <= now;
  }

  @Override
  public boolean isBusy(String id) {
    Executor executor = executors.get(id);
    return executor != null && !executor.running.isEmpty();
  }

  @Override
  public long tasksStarted(String id) {
    Executor executor = executors.get(id);
    return executor == null ? 0 : executor.started;
  }

  @Override
  public int waitingTasks() {
    return queues.size();
  }

  @Override
  public int runningTasks() {
    return splits.size() - done - waitingTasks();
  }

  @Override
  public List<Footprint> unread() {
    return showsHosts ? queues.footprints() : List.of();
  }

  @Override
  public boolean retire(String id) {
    return !isBusy(id);
  }

  @Override
  public void executorLost(String id, int exitCode, boolean blamesTasks, String reason) {
    Executor executor = executors.remove(id);
    if (executor != null) {
      executor.running.forEach(task -> queues.add(task.task()));
    }
  }

  @Override
  public void cancelJobs() {
    throw new UnsupportedOperationException("Only the real master's heartbeat cancels");
  }

  @Override
  public boolean isStopped() {
    return done == splits.size();
  }
}
