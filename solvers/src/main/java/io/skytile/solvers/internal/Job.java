package io.skytile.solvers.internal;

import io.skytile.tiling.internal.Workload;
import java.io.IOException;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A solver with its inputs planned and its output checked. Making one starts no Spark and writes
 * nothing, so a bad request fails early and containers can be sized from the plan.
 */
public interface Job {
  Workload workload();

  /** Does the work. On failure no output is left. */
  Outcome run(JavaSparkContext spark) throws IOException;

  /** Exercises the hot loops on made-up data, so that the JIT compiles them while Spark starts. */
  default void warmUp() {}
}
