package io.skytile.solvers.internal.engine.resident;

import io.skytile.formats.internal.store.ClusterRun;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.Checkpoints.Manifest;
import io.skytile.solvers.internal.engine.resident.ResidentOptions.Persist;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** An iterative run over resident partitions, planned without an engine and then executed once. */
public final class ResidentRun {
  /** A further core pays for itself from about this much state. */
  private static final long STATE_BYTES_FOR_A_CORE = 32 << 20;

  /** The most heap to ask for on behalf of one core's partitions; the rest spills. */
  private static final long MAX_REQUESTED_BYTES = 512 << 20;

  private static final int MAX_SPLITS = 1024;

  /**
   * A run that has ended.
   *
   * @param figures the report keys that all iterative solvers share
   */
  public record Finished<P, R>(
      R result, P progress, Map<String, Object> figures, List<String> warnings) {}

  private final PartitionSource source;
  private final ResidentOptions options;
  private final Checkpoints checkpoints;
  private final @Nullable Manifest resumed;

  private ResidentRun(
      Configuration conf, PartitionSource source, ResidentOptions options, Checkpoints checkpoints)
      throws IOException {

    this.source = source;
    this.options = options;
    this.checkpoints = checkpoints;
    this.resumed =
        options.resume() || ClusterRun.isLaterAttempt(conf)
            ? checkpoints.read().orElse(null)
            : null;
  }

  /**
   * Refuses a checkpoint that is in the way, or that belongs to another run. Writes nothing.
   *
   * @param output the checkpoint's folder lies beside it, and has its name plus ".checkpoint"
   * @param settings all that changes the result, by names that users know, such as "--prior"
   */
  public static ResidentRun plan(
      Configuration conf,
      PartitionSource source,
      ResidentOptions options,
      Path output,
      Map<String, String> settings)
      throws IOException {
    Checkpoints checkpoints = new Checkpoints(conf, output, settings, source.count());
    boolean mayExist = options.resume() || options.overwrite() || ClusterRun.isLaterAttempt(conf);
    if (!mayExist && checkpoints.exists()) {
      throw new OutputException(
          checkpoints.name(),
          "it holds the checkpoint of an unfinished run",
          "Add --resume to continue that run, or --overwrite to start again.");
    }
    return new ResidentRun(conf, source, options, checkpoints);
  }

  /** The iterations that a resumed run has behind it; otherwise 0. */
  public int resumedIterations() {
    return resumed == null ? 0 : resumed.iterations();
  }

  /**
   * One split for each core that the run could keep busy.
   *
   * @param updates how often the solver expects to call {@link Partitions#update}, for progress
   */
  public Workload workload(double updates) {
    long stateBytes = source.count() * source.itemBytes();
    long worthACore = Math.max(STATE_BYTES_FOR_A_CORE, 2 * source.resultBytes());
    long useful = Math.min(MAX_SPLITS, PartitionPlacement.ceilDiv(stateBytes, worthACore));
    int splits = Math.min(source.count(), options.partitions().orElse((int) useful));
    List<Footprint> footprints = new ArrayList<>();
    for (int index = 0; index < splits; index++) {
      int first = PartitionPlacement.firstItem(source, index, splits);
      int end = PartitionPlacement.firstItem(source, index + 1, splits);
      footprints.add(source.footprint(first, end - first));
    }
    long wanted = Math.min(stateBytes, MAX_REQUESTED_BYTES);
    long kept = options.persist() == Persist.MEMORY ? wanted : wanted / 4;
    long partitionBytes = options.partitions().isPresent() ? stateBytes / splits : 0;
    long heap = PartitionPlacement.overhead(source) + Math.max(kept, partitionBytes);
    return new Workload(footprints, updates, heap, 0);
  }

  public <P, R> Finished<P, R> execute(TaskEngine engine, IterativeSolver<P, R> solver)
      throws IOException {
    if (resumed == null) {
      checkpoints.delete();
    }
    try (PinnedPartitions partitions = new PinnedPartitions(engine, source.resultBytes())) {
      Finished<P, R> finished =
          new IterationLoop<>(engine, source, options, checkpoints, partitions, solver)
              .run(resumed);
      checkpoints.delete();
      return finished;
    }
  }
}
