package io.skytile.cli.run;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.run.Job;

/** Runs tasks in this process: on threads, or on Spark's local master if that is asked for. */
public final class LocalDriver implements Driver {
  /** The heap that the driver's own work takes before any task runs. */
  private static final long DRIVER_HEAP_BYTES = 256 << 20;

  @Override
  public TaskEngine start(Job job, JobRequest request) {
    int threads = request.threads().orElse(threadsThatFit(job));
    return request.engine() == EngineKind.SPARK
        ? SparkSettings.startLocal(job, request, threads)
        : new ThreadEngine(request.conf(), threads);
  }

  private static int threadsThatFit(Job job) {
    Runtime runtime = Runtime.getRuntime();
    long fit =
        (runtime.maxMemory() - DRIVER_HEAP_BYTES) / Math.max(1, job.workload().taskHeapBytes());
    return (int) Math.max(1, Math.min(runtime.availableProcessors(), fit));
  }
}
