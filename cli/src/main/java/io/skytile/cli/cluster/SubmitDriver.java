package io.skytile.cli.cluster;

import io.skytile.cli.run.Driver;
import io.skytile.cli.run.JobRequest;
import io.skytile.cli.run.JobRun;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SparkSettings;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs a job under Spark's own master. What spark-submit was not told comes from the plan. */
public final class SubmitDriver implements Driver {
  /** By the time that skytile starts, it can be too late for the others. */
  private static final Set<Setting> HONOURED =
      Set.of(
          Setting.MAX_EXECUTORS,
          Setting.EXECUTOR_CORES,
          Setting.EXECUTOR_MEMORY,
          Setting.EXECUTOR_OVERHEAD,
          Setting.LOCALITY_WAIT);

  private Settings settings = new Settings(Map.of(), Map.of());

  /** Whether this process is Spark's master rather than the user's own. */
  public static boolean runsOnCluster() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  @Override
  public int run(JobRequest request, Session session) throws IOException {
    request.requireSpark();
    settings =
        SettingsReader.read(
            List.of(), request.cluster().given(), request.settings(), request.usage());
    if (request.cluster().detach() || !HONOURED.containsAll(settings.values().keySet())) {
      throw request
          .usage()
          .apply(
              "Under spark-submit, the queue, name, login and the like are spark-submit's own"
                  + " options. Put them before the jar.");
    }
    Path report = request.report();
    if (runsOnCluster() && report != null && !report.isAbsolute()) {
      throw request
          .usage()
          .apply("The report would vanish with Spark's master. Use --deploy-mode client.");
    }
    return new JobRun(request, session).complete(this);
  }

  @Override
  public TaskEngine start(Job job, JobRequest request) throws IOException {
    SparkConf conf = SparkSettings.of(job, request);
    Map<Setting, String> values = new HashMap<>(settings.values());
    if (conf.contains("spark.executor.cores")) {
      // The heap must suit the cores that the executors will really have.
      values.putIfAbsent(Setting.EXECUTOR_CORES, conf.get("spark.executor.cores"));
    }
    ExecutorPlan plan =
        ExecutorPlan.of(
            job.workload(), new Settings(values, Map.of()), Cluster.UNKNOWN, request.threads());
    int overheadMb = plan.container().memoryMb() - plan.heapMb();
    set(conf, "spark.executor.cores", plan.container().cores(), Setting.EXECUTOR_CORES);
    set(conf, "spark.executor.memory", plan.heapMb() + "m", Setting.EXECUTOR_MEMORY);
    set(conf, "spark.executor.memoryOverhead", overheadMb + "m", Setting.EXECUTOR_OVERHEAD);
    if (conf.getBoolean("spark.dynamicAllocation.enabled", false)) {
      set(conf, "spark.dynamicAllocation.maxExecutors", plan.limit(), Setting.MAX_EXECUTORS);
    } else {
      set(conf, "spark.executor.instances", plan.count(), Setting.MAX_EXECUTORS);
    }
    String wait = settings.duration(Setting.LOCALITY_WAIT).toMillis() + "ms";
    set(conf, "spark.locality.wait.node", wait, Setting.LOCALITY_WAIT);
    // The plan may ask for more executors than the queue will ever hold.
    set(conf, "spark.scheduler.maxRegisteredResourcesWaitingTime", wait, Setting.LOCALITY_WAIT);
    return SparkEngine.owning(new JavaSparkContext(conf), request.conf());
  }

  /** Only an option of skytile's own wins over what Spark has been told. */
  private void set(SparkConf conf, String key, Object value, Setting option) {
    if (settings.values().containsKey(option) || !conf.contains(key)) {
      conf.set(key, value.toString());
    }
  }
}
