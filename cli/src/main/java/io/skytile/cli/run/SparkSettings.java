package io.skytile.cli.run;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.run.Job;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The settings of a job's Spark context. A class of its own, so that other runs load no Spark. */
public final class SparkSettings {
  private static final String LOOPBACK = "127.0.0.1";

  private SparkSettings() {}

  /** The user's own, and the defaults that hold wherever Spark runs. */
  public static SparkConf of(Job job, JobRequest request) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", request.name());
    request
        .settings()
        .forEach(
            (key, value) ->
                conf.set(key.startsWith("spark.") ? key : "spark.hadoop." + key, value));
    if (job.workload().openEnded()) {
      // Spark remembers a thousand jobs, and frees their broadcasts only at a full collection.
      conf.setIfMissing("spark.ui.retainedJobs", "20")
          .setIfMissing("spark.ui.retainedStages", "20")
          .setIfMissing("spark.cleaner.periodicGC.interval", "1min");
    }
    // Spark ends a stage whose results add up to 1 GiB, even if each is dropped when it has been
    // used. The driver's heap is the true limit.
    conf.setIfMissing("spark.driver.maxResultSize", "0");
    return conf.setIfMissing("spark.ui.showConsoleProgress", "false");
  }

  /** Starts Spark's local master in this process, unless the user names another. */
  static TaskEngine startLocal(Job job, JobRequest request, int threads) {
    SparkConf conf =
        of(job, request)
            .setIfMissing("spark.master", "local[" + threads + "]")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.driver.host", LOOPBACK)
            .setIfMissing("spark.driver.bindAddress", LOOPBACK)
            // Nothing leaves this process, so a codec would only cost its loading time.
            .setIfMissing("spark.broadcast.compress", "false")
            // An exhausted heap should reach the user as a message, not as a silent exit.
            .setIfMissing("spark.executor.killOnFatalError.depth", "0")
            .setIfMissing("spark.testing.reservedMemory", "0");
    return SparkEngine.owning(new JavaSparkContext(conf), request.conf());
  }
}
