package io.skytile.solvers.internal.resident;

import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Finds the executors by sending them tasks, since Spark's public API does not name them. */
final class SlotSurvey implements AutoCloseable {
  /** About what an executor takes to start. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private static final long POLL_MILLIS = 500;

  private final JavaSparkContext spark;

  /** Kept cached, because an idle executor without cached blocks may be given back. */
  private @Nullable JavaRDD<Slot> answers;

  SlotSurvey(JavaSparkContext spark) {
    this.spark = spark;
  }

  int planned() {
    return spark.defaultParallelism();
  }

  /** Spark deals tasks without preferences to the executors in turn, so each answers. */
  List<Slot> now() {
    JavaRDD<Slot> fresh =
        spark
            .parallelize(Collections.nCopies(planned(), 0), planned())
            .map(unused -> Slot.here())
            .cache();
    List<Slot> executors =
        fresh.collect().stream().distinct().sorted(Comparator.comparing(Slot::executor)).toList();
    close();
    answers = fresh;
    int shared = Math.max(1, planned() / executors.size());
    int cores = spark.isLocal() ? shared : spark.getConf().getInt("spark.executor.cores", shared);
    return executors.stream().flatMap(slot -> Collections.nCopies(cores, slot).stream()).toList();
  }

  /**
   * Waits a while for executors that are still starting, since bundles do not move by themselves.
   */
  List<Slot> onceStarted() throws InterruptedIOException {
    List<Slot> slots = now();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (slots.size() < planned() && System.nanoTime() - deadline < 0) {
      try {
        Thread.sleep(POLL_MILLIS);
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Stopped while waiting for executors");
      }
      slots = now();
    }
    return slots;
  }

  @Override
  public void close() {
    if (answers != null && !spark.sc().isStopped()) {
      answers.unpersist(false);
    }
  }
}
