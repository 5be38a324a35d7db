package io.skytile.solvers.internal.resident;

import java.io.Serializable;
import java.util.Objects;
import org.apache.spark.SparkEnv;

/**
 * A place for one running task.
 *
 * @param heapBytes the heap of the whole executor, which its slots share
 */
record Slot(String host, String executor, long heapBytes) implements Serializable {
  /** The slot of the calling task. */
  static Slot here() {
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
