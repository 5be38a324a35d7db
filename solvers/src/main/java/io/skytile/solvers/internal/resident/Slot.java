package io.skytile.solvers.internal.resident;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A place for one running task.
 *
 * @param heapBytes the heap of the whole executor, which its slots share
 */
record Slot(String host, String executor, long heapBytes) implements Serializable {
  /** Spark deals tasks without preferences to the free cores in turn, so each core answers once. */
  static List<Slot> survey(JavaSparkContext spark) {
    int cores = spark.defaultParallelism();
    return spark
        .parallelize(Collections.nCopies(cores, 0), cores)
        .map(unused -> here())
        .collect()
        .stream()
        .sorted(Comparator.comparing(Slot::executor))
        .toList();
  }

  private static Slot here() {
    return new Slot(
        Objects.requireNonNullElse(System.getenv("NM_HOST"), "localhost"),
        SparkEnv.get().executorId(),
        Runtime.getRuntime().maxMemory());
  }

  boolean isHere() {
    return executor.equals(SparkEnv.get().executorId());
  }

  /** Spark's notation for a preferred executor, in which an underscore ends the host. */
  String location() {
    return "executor_" + host.replace('_', '-') + "_" + executor;
  }
}
