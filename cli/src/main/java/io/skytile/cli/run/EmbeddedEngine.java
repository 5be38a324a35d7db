package io.skytile.cli.run;

import io.skytile.solvers.internal.Job;
import java.util.OptionalInt;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs tasks in this process, on Spark's local master. */
public final class EmbeddedEngine implements Engine {
  private static final String LOOPBACK = "127.0.0.1";

  /** The heap that Spark and the driver's own work take before any task runs. */
  private static final long DRIVER_HEAP_BYTES = 256 << 20;

  @Override
  public JavaSparkContext start(Job job, SparkConf settings, OptionalInt threads) {
    Thread warmUp = new Thread(job::warmUp, "skytile-warm-up");
    warmUp.setDaemon(true);
    warmUp.start();
    return new JavaSparkContext(
        settings
            .setIfMissing("spark.master", "local[" + threads.orElse(threadsThatFit(job)) + "]")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            .setIfMissing("spark.driver.host", LOOPBACK)
            .setIfMissing("spark.driver.bindAddress", LOOPBACK)
            // Nothing leaves this process, so a codec would only cost its loading time.
            .setIfMissing("spark.broadcast.compress", "false")
            // An exhausted heap should reach the user as a message, not as a silent exit.
            .setIfMissing("spark.executor.killOnFatalError.depth", "0")
            .setIfMissing("spark.testing.reservedMemory", "0"));
  }

  private static int threadsThatFit(Job job) {
    Runtime runtime = Runtime.getRuntime();
    long fit =
        (runtime.maxMemory() - DRIVER_HEAP_BYTES) / Math.max(1, job.workload().taskHeapBytes());
    return (int) Math.max(1, Math.min(runtime.availableProcessors(), fit));
  }
}
