package io.skytile.solvers.internal.engine.resident;

import io.skytile.solvers.internal.engine.Interruptions;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Slot;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.Checkpoints.Manifest;
import io.skytile.solvers.internal.engine.resident.ResidentRun.Finished;
import io.skytile.solvers.internal.engine.resident.StateFiles.Part;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Advances a solver to its end, saving checkpoints and returning to them when state is lost. */
final class IterationLoop<P, R> {
  private static final int MAX_LOSSES_IN_A_ROW = 4;
  private static final double MIN_CHECKPOINT_SECONDS = 30;

  /** Checkpoints by the clock take at most one part in this many of the run's time. */
  private static final int WORK_PER_CHECKPOINT = 20;

  /** About what an executor takes to start. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private static final long POLL_MILLIS = 500;

  private final TaskEngine engine;
  private final PartitionSource source;
  private final ResidentOptions options;
  private final Checkpoints checkpoints;
  private final PinnedPartitions partitions;
  private final IterativeSolver<P, R> solver;
  private final List<String> warnings = new ArrayList<>();
  private final Map<Integer, Double> secondsByIteration = new TreeMap<>();

  private @Nullable Manifest saved;
  private long savedAtNanos = System.nanoTime();
  private double savingSeconds;
  private long inputChecksum;
  private int coresAtLoad;
  private int recoveries;
  private int lossesInARow;

  IterationLoop(
      TaskEngine engine,
      PartitionSource source,
      ResidentOptions options,
      Checkpoints checkpoints,
      PinnedPartitions partitions,
      IterativeSolver<P, R> solver) {
    this.engine = engine;
    this.source = source;
    this.options = options;
    this.checkpoints = checkpoints;
    this.partitions = partitions;
    this.solver = solver;
  }

  Finished<P, R> run(@Nullable Manifest resumed) throws IOException {
    saved = resumed;
    if (options.resume() && resumed == null) {
      warnings.add("There was no checkpoint in " + checkpoints.name() + ", so the run began anew.");
    }
    int resumedFrom = savedIterations();
    while (true) {
      try {
        P progress = iterate(load());
        R result = solver.finish(partitions, progress);
        return new Finished<>(result, progress, figures(progress, resumedFrom), warnings);
      } catch (StateLostException lost) {
        recover(lost);
      }
    }
  }

  private void recover(StateLostException lost) throws ResidentException {
    if (++lossesInARow == MAX_LOSSES_IN_A_ROW) {
      throw new ResidentException(
          ("Gave up after %d tries from iteration %d: %s. Look at the executors' logs and memory,"
                  + " then continue with --resume.")
              .formatted(lossesInARow, savedIterations(), lost.getMessage()));
    }
    recoveries++;
    warnings.add("Went back to iteration " + savedIterations() + ", as " + lost.getMessage() + ".");
  }

  private P iterate(P start) throws IOException {
    P progress = start;
    while (!solver.isDone(progress)) {
      int before = solver.iterations(progress);
      long began = System.nanoTime();
      progress = solver.advance(partitions, progress);
      double seconds = secondsSince(began);
      int after = solver.iterations(progress);
      for (int iteration = before; iteration < after; iteration++) {
        secondsByIteration.put(iteration, seconds / (after - before));
      }
      if (solver.isDone(progress)) {
        break;
      }
      if (isCheckpointDue(after)) {
        save(progress);
        // Executors that came late, or replaced lost ones, get their share now.
        if (coresAtLoad < engine.parallelism() && engine.slots().size() > coresAtLoad) {
          progress = load();
        }
      }
    }
    return progress;
  }

  private boolean isCheckpointDue(int iterations) {
    if (options.checkpointEvery().isPresent()) {
      return iterations - savedIterations() >= options.checkpointEvery().getAsInt();
    }
    return secondsSince(savedAtNanos)
        >= Math.max(MIN_CHECKPOINT_SECONDS, WORK_PER_CHECKPOINT * savingSeconds);
  }

  /** Puts partitions on the executors that there are now, in the state of the last checkpoint. */
  private P load() throws IOException {
    List<Slot> slots = slotsOnceStarted();
    coresAtLoad = slots.size();
    PartitionPlacement placement = new PartitionPlacement(source, options, slots);
    List<Placed<Assignment>> assignments = placement.assign(placement.partitionCount());

    Manifest manifest = saved;
    PartitionSource items = source;
    Path folder = checkpoints.child(manifest == null ? "none" : manifest.state());
    List<Part> parts = manifest == null ? List.of() : manifest.parts();
    inputChecksum =
        partitions.load(
            assignments,
            (assignment, scope) -> {
              Partition partition =
                  items.load(scope.configuration(), assignment.first(), assignment.count());
              StateFiles.read(scope.configuration(), folder, parts, items, partition);
              return partition;
            });
    if (manifest == null) {
      return solver.start(partitions);
    }
    if (!manifest.inputChecksum().equals(Long.toHexString(inputChecksum))) {
      throw checkpoints.ofAnotherRun("other input values");
    }
    return checkpoints.progress(manifest, solver.progressType());
  }

  /** Waits a while for executors that are still starting, since partitions do not move. */
  private List<Slot> slotsOnceStarted() throws IOException {
    List<Slot> slots = engine.slots();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (slots.size() < engine.parallelism() && System.nanoTime() - deadline < 0) {
      try {
        Thread.sleep(POLL_MILLIS);
      } catch (InterruptedException stopped) {
        throw Interruptions.asFailure();
      }
      slots = engine.slots();
    }
    return slots;
  }

  private void save(P progress) throws IOException {
    long began = System.nanoTime();
    int iterations = solver.iterations(progress);
    String state = checkpoints.beginState(iterations);
    Path folder = checkpoints.child(state);
    PartitionSource items = source;
    List<Part> parts =
        partitions.export(
            (partition, scope) ->
                List.of(StateFiles.write(scope.configuration(), folder, items, partition)),
            (earlier, later) -> Stream.concat(earlier.stream(), later.stream()).toList());
    saved = checkpoints.commit(state, parts, inputChecksum, iterations, progress);
    savingSeconds = secondsSince(began);
    savedAtNanos = System.nanoTime();
    lossesInARow = 0;
  }

  private int savedIterations() {
    return saved == null ? 0 : saved.iterations();
  }

  private Map<String, Object> figures(P progress, int resumedFrom) {
    List<Double> seconds = List.copyOf(secondsByIteration.values());
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("iterations", solver.iterations(progress));
    figures.put(
        "secondsPerIteration",
        toMicroseconds(seconds.stream().mapToDouble(Double::doubleValue).average().orElse(0)));
    figures.put("iterationSeconds", seconds.stream().map(IterationLoop::toMicroseconds).toList());
    figures.put("partitions", partitions.count());
    figures.put("spilledPartitions", partitions.spilled());
    figures.put("persist", options.persist().name().toLowerCase(Locale.ROOT));
    figures.put("resumedFrom", resumedFrom);
    figures.put("recoveries", recoveries);
    return figures;
  }

  private static double toMicroseconds(double seconds) {
    return Math.round(seconds * 1e6) / 1e6;
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
