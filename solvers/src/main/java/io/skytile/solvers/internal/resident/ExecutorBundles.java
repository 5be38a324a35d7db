package io.skytile.solvers.internal.resident;

import io.skytile.solvers.internal.TaskMeter;
import io.skytile.solvers.internal.resident.BundleStore.Generation;
import io.skytile.solvers.internal.resident.PinnedTasks.Work;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BinaryOperator;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** The bundles of one run, as the driver sees them. Not thread-safe. */
final class ExecutorBundles implements Bundles, AutoCloseable {
  /** Below Spark's limit on the results of one job, which is 1 GB unless it is set. */
  private static final long MAX_WAVE_BYTES = 768 << 20;

  private final JavaSparkContext spark;
  private final TaskMeter meter;
  private final int bundlesInWave;
  private Generation generation = new Generation(UUID.randomUUID().toString(), 0);
  private List<Assignment> assignments = List.of();
  private long updates;

  ExecutorBundles(JavaSparkContext spark, long resultBytes) {
    this.spark = spark;
    this.meter = new TaskMeter(spark);
    long waveBytes = Math.min(MAX_WAVE_BYTES, Runtime.getRuntime().maxMemory() / 8);
    this.bundlesInWave = (int) Math.max(1, waveBytes / Math.max(1, resultBytes));
  }

  /** Replaces all bundles with those that {@code loader} makes; returns their checksum. */
  long load(List<Assignment> placed, Work<Bundle> loader) {
    assignments = placed;
    generation = generation.next();
    updates = 0;
    Generation current = generation;
    TaskMeter taskMeter = meter;
    return run(
        assignment -> {
          taskMeter.watchTask();
          BundleStore.releaseBefore(current);
          Bundle bundle = loader.run(assignment);
          HeldBundle held =
              assignment.onDisk()
                  ? HeldBundle.onDisk(bundle, Path.of(SparkFiles.getRootDirectory()))
                  : HeldBundle.inMemory(bundle);
          BundleStore.put(current, assignment.index(), held);
          return bundle.checksum();
        },
        Long::sum);
  }

  @Override
  public int count() {
    return assignments.size();
  }

  long spilled() {
    return assignments.stream().filter(Assignment::onDisk).count();
  }

  @Override
  public <R> R update(Pass<R> pass, BinaryOperator<R> merge) {
    Generation current = generation;
    TaskMeter taskMeter = meter;
    long expected = updates++;
    return run(
        assignment -> {
          R result = BundleStore.get(current, assignment.index()).update(expected, pass);
          taskMeter.advance(assignment.inputBytes());
          return result;
        },
        merge);
  }

  @Override
  public <R> R inspect(Pass<R> pass, BinaryOperator<R> merge) {
    Generation current = generation;
    long expected = updates;
    return run(
        assignment -> BundleStore.get(current, assignment.index()).inspect(expected, pass), merge);
  }

  /** Large results come in waves, so that the driver's memory does not follow the bundles. */
  private <R> R run(Work<R> work, BinaryOperator<R> merge) {
    Broadcast<Work<R>> shared = spark.broadcast(work);
    try {
      R total = null;
      for (int from = 0; from < count(); from += bundlesInWave) {
        List<Assignment> wave = assignments.subList(from, Math.min(count(), from + bundlesInWave));
        for (R result : PinnedTasks.run(spark, wave, shared)) {
          total = total == null ? result : merge.apply(total, result);
        }
      }
      return Objects.requireNonNull(total);
    } finally {
      if (!spark.sc().isStopped()) {
        shared.destroy(false);
      }
    }
  }

  /** Frees this process's bundles. Executors elsewhere end with the application. */
  @Override
  public void close() throws IOException {
    BundleStore.releaseBefore(generation.next());
  }
}
