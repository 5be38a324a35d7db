package io.skytile.cli.run;

import io.skytile.solvers.internal.Job;
import java.io.IOException;
import java.util.OptionalInt;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** A runner whose process is the job's driver. It decides where the tasks run. */
public interface Engine extends Runner {
  /**
   * Starts a context for the job; the caller stops it.
   *
   * @param settings the user's own, which win over the engine's defaults
   * @param threads the user's limit on tasks at a time
   */
  JavaSparkContext start(Job job, SparkConf settings, OptionalInt threads) throws IOException;

  @Override
  default int run(JobRequest request, Session session) throws IOException {
    if (request.cluster().isUsed()) {
      session.err().println("skytile: warning: the options for YARN apply only to 'yarn jar'.");
    }
    return new JobRun(request, session).complete(this);
  }
}
