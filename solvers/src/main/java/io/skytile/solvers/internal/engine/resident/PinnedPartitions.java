package io.skytile.solvers.internal.engine.resident;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Shared;
import io.skytile.solvers.internal.engine.Slot;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskEngine.Task;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.engine.resident.PartitionStore.Generation;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The partitions of one run, as the driver sees them. Not thread-safe.
 *
 * <p>An engine takes a slot as a wish: once a task has waited, any idle executor may get it. Such a
 * task does nothing and is sent again. An idle executor always gets the tasks that ask for it, so a
 * round in which none arrives shows that their executors are gone.
 */
final class PinnedPartitions implements Partitions, AutoCloseable {
  /** Below Spark's limit on the results of one job, which is 1 GB unless it is set. */
  private static final long MAX_WAVE_BYTES = 768 << 20;

  /** Neither a result nor a loss means that the task ran on another executor. */
  private record Reply<R>(@Nullable R result, @Nullable String loss) implements Serializable {}

  private final TaskEngine engine;
  private final int partitionsInWave;
  private Generation generation = new Generation(UUID.randomUUID().toString(), 0);
  private List<Placed<Assignment>> placed = List.of();
  private long updates;

  PinnedPartitions(TaskEngine engine, long resultBytes) {
    this.engine = engine;
    long waveBytes = Math.min(MAX_WAVE_BYTES, Runtime.getRuntime().maxMemory() / 8);
    this.partitionsInWave = (int) Math.max(1, waveBytes / Math.max(1, resultBytes));
  }

  /** Replaces all partitions with those that {@code loader} makes; returns their checksum. */
  long load(List<Placed<Assignment>> assignments, Task<Assignment, Partition> loader)
      throws IOException {
    placed = assignments;
    generation = generation.next();
    updates = 0;
    Generation current = generation;
    return run(
        withoutProgress(),
        (assignment, scope) -> {
          PartitionStore.releaseBefore(current);
          Partition partition = loader.run(assignment, scope);
          Path folder = assignment.onDisk() ? Path.of(scope.localFolder()) : null;
          PartitionStore.put(current, assignment.index(), new HeldPartition(partition, folder));
          return partition.checksum();
        },
        Long::sum);
  }

  @Override
  public int count() {
    return placed.size();
  }

  long spilled() {
    return placed.stream().filter(task -> task.input().onDisk()).count();
  }

  @Override
  public <R> R update(Pass<R> pass, BinaryOperator<R> merge) throws IOException {
    Generation current = generation;
    long expected = updates++;
    return run(
        placed,
        (assignment, scope) ->
            PartitionStore.get(current, assignment.index()).update(expected, pass),
        merge);
  }

  @Override
  public <R> R export(Task<Partition, R> task, BinaryOperator<R> merge) throws IOException {
    Generation current = generation;
    long expected = updates;
    return run(
        withoutProgress(),
        (assignment, scope) ->
            PartitionStore.get(current, assignment.index())
                .inspect(expected, partition -> task.run(partition, scope)),
        merge);
  }

  /** A run's progress is its updates, so other passes plan no bytes. */
  private List<Placed<Assignment>> withoutProgress() {
    return placed.stream()
        .map(
            task ->
                new Placed<>(
                    task.input(), new Footprint(0, task.footprint().bytesByHost()), task.slot()))
        .toList();
  }

  /** Large results come in waves, so that the driver's memory does not follow the partitions. */
  private <R> R run(
      List<Placed<Assignment>> tasks, Task<Assignment, R> work, BinaryOperator<R> merge)
      throws IOException {
    try (Shared<Task<Assignment, R>> shared = engine.share(work)) {
      R total = null;
      for (int from = 0; from < count(); from += partitionsInWave) {
        int to = Math.min(count(), from + partitionsInWave);
        for (R result : runOnHolders(tasks.subList(from, to), shared)) {
          total = total == null ? result : merge.apply(total, result);
        }
      }
      return Objects.requireNonNull(total);
    }
  }

  /** The results in the order of the partitions. */
  private <R> Collection<R> runOnHolders(
      List<Placed<Assignment>> wave, Shared<Task<Assignment, R>> work) throws IOException {
    Map<Integer, R> results = new TreeMap<>();
    List<Placed<Assignment>> pending = wave;
    while (!pending.isEmpty()) {
      List<Reply<R>> replies =
          engine.collect(pending, (assignment, scope) -> answer(assignment, scope, work));
      List<Placed<Assignment>> strayed = new ArrayList<>();
      for (int i = 0; i < pending.size(); i++) {
        Reply<R> reply = replies.get(i);
        if (reply.loss() != null) {
          throw new StateLostException(reply.loss());
        } else if (reply.result() != null) {
          results.put(pending.get(i).input().index(), reply.result());
        } else {
          strayed.add(pending.get(i));
        }
      }
      if (strayed.size() == pending.size()) {
        Slot slot = strayed.get(0).input().slot();
        throw new StateLostException(
            "executor " + slot.executor() + " on " + slot.host() + " was lost");
      }
      pending = strayed;
    }
    return results.values();
  }

  private static <R> Reply<R> answer(
      Assignment assignment, TaskScope scope, Shared<Task<Assignment, R>> work) throws IOException {
    if (!assignment.slot().executor().equals(scope.slot().executor())) {
      return new Reply<>(null, null);
    }
    try {
      R result = work.get().run(assignment, scope);
      return new Reply<>(Objects.requireNonNull(result, "A pass gave no result"), null);
    } catch (StateLostException lost) {
      return new Reply<>(null, lost.getMessage());
    }
  }

  /** Frees this process's partitions. Executors elsewhere end with the application. */
  @Override
  public void close() throws IOException {
    PartitionStore.releaseBefore(generation.next());
  }
}
