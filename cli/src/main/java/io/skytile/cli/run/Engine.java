package io.skytile.cli.run;

import io.skytile.solvers.internal.Job;
import java.io.IOException;
import java.util.OptionalInt;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Where a job's tasks run. */
public interface Engine {
  /**
   * Starts a context for the job; the caller stops it.
   *
   * @param settings the user's own, which win over the engine's defaults
   * @param threads the user's limit on tasks at a time
   */
  JavaSparkContext start(Job job, SparkConf settings, OptionalInt threads) throws IOException;
}
