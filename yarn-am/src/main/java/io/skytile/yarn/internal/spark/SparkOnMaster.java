package io.skytile.yarn.internal.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.skytile.tiling.internal.placement.Workload;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.FileSystems;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Submission;
import io.skytile.yarn.internal.master.Master;
import java.io.File;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/** Starts Spark's driver inside the application master. */
public final class SparkOnMaster {
  private static final int SECRET_BYTES = 32;

  private SparkOnMaster() {}

  /**
   * Asks for executors first, so that their JVMs start while the context does.
   *
   * @param conf the user's settings, to which the master's are added
   */
  public static JavaSparkContext start(
      Master master, Workload workload, SparkConf conf, OptionalInt threads) throws IOException {
    Credentials secret = new Credentials();
    secret.addSecretKey(SecurityManager.SECRET_LOOKUP_KEY(), randomSecret().getBytes(UTF_8));
    UserGroupInformation.getLoginUser().addCredentials(secret);
    ExecutorPlan plan = master.requestExecutors(workload, threads, ExecutorMain.class.getName());

    Submission submission = master.submission();
    submission.settings().spark().forEach(conf::set);
    setDefaults(conf, plan, submission.settings());
    setFixed(conf, plan, master);
    SparkContext context = new SparkContext(conf);

    Scheduler scheduler = (Scheduler) context.taskScheduler();
    scheduler.configure(
        submission.cluster(),
        submission.settings().duration(Setting.LOCALITY_WAIT),
        host -> master.fleet().expectedHosts().contains(host));
    master.driverStarted(new SparkDriver(context, scheduler, (Backend) context.schedulerBackend()));
    DriverFile.of(context.getConf())
        .write(master.staging().fs(), master.staging().driver(master.attempt().getAttemptId()));
    return new JavaSparkContext(context);
  }

  private static void setDefaults(SparkConf conf, ExecutorPlan plan, Settings settings) {
    long waitMillis = settings.duration(Setting.LOCALITY_WAIT).toMillis();
    conf.setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        .setIfMissing("spark.network.crypto.enabled", "true")
        .setIfMissing("spark.network.crypto.authEngineVersion", "2")
        .setIfMissing("spark.network.crypto.cipher", "AES/GCM/NoPadding")
        // Spark would count the cores that have registered, which at first are none.
        .setIfMissing(
            "spark.default.parallelism", Integer.toString(plan.count() * plan.container().cores()))
        // Spark waits for cached partitions; LocalityWait does so for hosts.
        .setIfMissing("spark.locality.wait.process", waitMillis + "ms")
        .setIfMissing("spark.locality.wait", "0")
        .setIfMissing("spark.scheduler.revive.interval", "250ms");
  }

  private static void setFixed(SparkConf conf, ExecutorPlan plan, Master master) {
    conf.setMaster(ClusterManager.MASTER)
        .set(Backend.APPLICATION_KEY, master.attempt().getApplicationId().toString())
        .set(Backend.ATTEMPT_KEY, Integer.toString(master.attempt().getAttemptId()))
        .set("spark.driver.host", master.host())
        .set("spark.executor.cores", Integer.toString(plan.container().cores()))
        .set("spark.executor.memory", plan.heapMb() + "m")
        .set("spark.dynamicAllocation.enabled", "false")
        .set("spark.shuffle.service.enabled", "false")
        .set("spark.authenticate", "true")
        // Spark insists on this key, but takes the secret among the credentials before it.
        .set("spark.authenticate.secret", randomSecret());
    File keytab = new File(Submission.KEYTAB);
    if (keytab.exists()) {
      Submission submission = master.submission();
      Set<String> roots = FileSystems.namedBy(submission.arguments(), submission.settings());
      roots.add(submission.staging());
      submission.files().values().forEach(file -> roots.add(file.path().toString()));
      conf.set("spark.kerberos.principal", submission.settings().text(Setting.PRINCIPAL))
          .set("spark.kerberos.keytab", keytab.getAbsolutePath())
          .set(FileSystems.KEY, String.join(",", roots));
    }
  }

  private static String randomSecret() {
    byte[] secret = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(secret);
    return HexFormat.of().formatHex(secret);
  }
}
