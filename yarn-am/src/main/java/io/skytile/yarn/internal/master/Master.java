package io.skytile.yarn.internal.master;

import io.skytile.tiling.internal.placement.Workload;
import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.ContainerUser;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Size;
import io.skytile.yarn.internal.Staging;
import io.skytile.yarn.internal.Submission;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.apache.hadoop.yarn.client.api.NMClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.hadoop.yarn.webapp.util.WebAppUtils;
import org.jspecify.annotations.Nullable;

/** One attempt of an application, from registering with YARN to its final status. */
public final class Master {
  /** After a stop request, the client kills the application; this is in case it cannot. */
  private static final Duration KILL_LIMIT = Duration.ofSeconds(30);

  private final Submission submission;
  private final Configuration conf;
  private final String host;
  private final ApplicationAttemptId attempt;
  private final AMRMClient<ContainerRequest> resourceManager;
  private final NMClient nodeManagers;
  private final Staging staging;
  private final Journal.Writer journal;
  private final Heartbeat heartbeat;
  private final StatusServer server;
  private volatile String command = "";
  private volatile Supplier<JobStatus> status = () -> JobStatus.NOT_STARTED;
  private @Nullable ExecutorPlan plan;

  /** Does not {@link #register} yet. */
  Master(
      Submission submission,
      Configuration conf,
      String host,
      ApplicationAttemptId attempt,
      AMRMClient<ContainerRequest> resourceManager,
      NMClient nodeManagers)
      throws IOException {
    this.submission = submission;
    this.conf = conf;
    this.host = host;
    this.attempt = attempt;
    this.resourceManager = resourceManager;
    this.nodeManagers = nodeManagers;
    staging = Staging.at(new Path(submission.staging()), conf);
    journal = new Journal.Writer(staging, attempt.getAttemptId());
    heartbeat =
        new Heartbeat(
            resourceManager, staging, journal, () -> status.get().share(), Master::abandon);
    List<String> proxies = WebAppUtils.getProxyHostsAndPortsForAmFilter(conf);
    String scheme = WebAppUtils.getHttpSchemePrefix(conf);
    server =
        new StatusServer(
            host,
            proxies.stream().map(proxy -> proxy.replaceFirst(":\\d+$", "")).toList(),
            scheme + proxies.get(0) + "/proxy/" + attempt.getApplicationId() + "/",
            this::page,
            this::counters);
  }

  /** Reads the submission in the container's folder, logs in, and registers. */
  public static Master start() throws IOException {
    Submission submission;
    try (InputStream in = new FileInputStream(Submission.FILE)) {
      submission = Submission.read(in);
    }
    File keytab = new File(Submission.KEYTAB);
    if (keytab.exists()) {
      ContainerUser.logInWithKeytab(submission.settings().text(Setting.PRINCIPAL), keytab);
    } else {
      ContainerUser.logInWithTokens();
    }
    KnownRacks.install(submission.cluster());
    Master master =
        new Master(
            submission,
            new YarnConfiguration(),
            System.getenv("NM_HOST"),
            ContainerId.fromString(System.getenv("CONTAINER_ID")).getApplicationAttemptId(),
            AMRMClient.createAMRMClient(),
            NMClient.createNMClient());
    master.register();
    return master;
  }

  public Submission submission() {
    return submission;
  }

  public ApplicationAttemptId attempt() {
    return attempt;
  }

  public String host() {
    return host;
  }

  public Staging staging() {
    return staging;
  }

  public Journal.Writer journal() {
    return journal;
  }

  /** Gives the ResourceManager and the status page something to show. */
  public void show(String commandLine, Supplier<JobStatus> source) {
    command = commandLine;
    status = source;
  }

  /**
   * Sizes the executors and asks for them. Returns at once, so that the driver starts meanwhile.
   */
  public ExecutorPlan requestExecutors(Workload workload, OptionalInt threads, String mainClass)
      throws IOException {
    Settings settings = submission.settings();
    ExecutorPlan sized = ExecutorPlan.of(workload, settings, submission.cluster(), threads);
    plan = sized;
    ExecutorLaunches launches =
        new ExecutorLaunches(submission, sized, mainClass, staging.driver(attempt.getAttemptId()));
    YarnContainers containers =
        new YarnContainers(
            resourceManager, nodeManagers, conf, settings, sized.container(), launches);
    Allocator.Setup setup =
        new Allocator.Setup(workload.splits(), sized, settings, room(sized.container()));
    heartbeat.allocate(
        new Allocator(setup, containers, this::note), containers, workload.openEnded());
    note(
        "Asking for %d executor%s of %s"
            .formatted(sized.count(), sized.count() == 1 ? "" : "s", sized.container()));
    return sized;
  }

  public void driverStarted(Driver driver) {
    heartbeat.driverStarted(driver);
  }

  /** Whether the client or {@code skytile kill} wants the job to end. */
  public boolean stopRequested() {
    return heartbeat.stopRequested();
  }

  /** As of the last heartbeat. Never blocks. */
  public Fleet fleet() {
    return heartbeat.fleet();
  }

  /** With every task counted, for the report. */
  public Fleet finalFleet() {
    return heartbeat.currentFleet();
  }

  /** The exit code of an earlier attempt that died between the job's end and telling YARN. */
  public OptionalInt earlierExitCode() throws IOException {
    int before = attempt.getAttemptId() - 1;
    return new Journal.Reader(staging, before)
        .readNew().stream()
            .filter(entry -> entry.kind() == Journal.Kind.EXIT_CODE)
            .mapToInt(entry -> Integer.parseInt(entry.text()))
            .findFirst();
  }

  /** The cause of a job's failure, where that lies in the cluster and not in the job. */
  public Optional<String> explain(Throwable failure) {
    if (heartbeat.stopRequested()) {
      return Optional.of(attempt.getApplicationId() + " was killed.");
    }
    List<Throwable> chain = ExceptionUtils.getThrowableList(failure);
    boolean inTask = chain.stream().anyMatch(link -> mentions(link, "stage failure"));
    if (chain.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      return Optional.of(
          inTask && plan != null
              ? "An executor " + Loss.outOfHeap(plan)
              : "The master ran out of heap. Raise --master-memory.");
    }
    boolean lostExecutor = chain.stream().anyMatch(link -> mentions(link, "ExecutorLostFailure"));
    return heartbeat.verdict().or(() -> lostExecutor ? heartbeat.lastFailure() : Optional.empty());
  }

  /** Tells the client and YARN how the job ended. A job that fails is not attempted again. */
  public void finish(int exitCode, boolean succeeded, String diagnosis)
      throws IOException, InterruptedException {
    journal.add(Journal.Kind.EXIT_CODE, Integer.toString(exitCode));
    journal.close();
    heartbeat.stop();
    FinalApplicationStatus result =
        succeeded ? FinalApplicationStatus.SUCCEEDED : FinalApplicationStatus.FAILED;
    if (heartbeat.stopRequested() && !succeeded) {
      staging.fs().delete(staging.stopRequest(), false);
      Thread.sleep(KILL_LIMIT.toMillis());
      result = FinalApplicationStatus.KILLED;
    }
    try {
      resourceManager.allocate(succeeded ? 1 : (float) status.get().share());
      // YARN cancels the tokens at the application's end, so the files must go before it.
      if (submission.detached()) {
        staging.delete();
      } else {
        staging.fs().delete(staging.file(Submission.KEYTAB), false);
      }
      resourceManager.unregisterApplicationMaster(result, diagnosis, "");
    } catch (YarnException e) {
      throw new ClusterException(
          "Cannot tell YARN the result: " + ClusterException.firstLine(e), e);
    }
    server.close();
  }

  void register() throws IOException {
    resourceManager.init(conf);
    resourceManager.start();
    try {
      URI page = URI.create("http://" + host + ":" + server.port() + "/");
      resourceManager.registerApplicationMaster(host, server.port(), page.toString());
    } catch (YarnException e) {
      throw new ClusterException("Cannot register with YARN: " + ClusterException.firstLine(e), e);
    }
    heartbeat.start();
  }

  private Map<String, Integer> room(Size executor) throws IOException {
    Cluster cluster = submission.cluster();
    Size own = ExecutorPlan.masterContainer(submission.settings(), cluster);
    Map<String, Integer> room = new HashMap<>();
    cluster
        .nodes()
        .forEach(
            (name, node) ->
                room.put(
                    name,
                    (name.equals(host) ? node.size().minus(own) : node.size()).holds(executor)));
    return room;
  }

  private StatusPage page() {
    return new StatusPage("skytile " + attempt.getApplicationId(), command, status.get(), fleet());
  }

  private Counters counters() {
    return new Counters(
        attempt.getApplicationId().toString(), attempt.getAttemptId(), status.get(), fleet());
  }

  private void note(String line) {
    System.err.println(line);
    journal.add(Journal.Kind.NOTE, line);
  }

  /** YARN has given up this attempt, or soon will. The next must not find it still writing. */
  private static void abandon(Throwable cause) {
    System.err.println("skytile: The master lost its hold on YARN: " + cause);
    Runtime.getRuntime().halt(1);
  }

  private static boolean mentions(Throwable failure, String words) {
    return String.valueOf(failure.getMessage()).contains(words);
  }
}
