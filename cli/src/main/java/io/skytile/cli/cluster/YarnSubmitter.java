package io.skytile.cli.cluster;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.entry.Installation;
import io.skytile.cli.entry.JavaGate;
import io.skytile.cli.run.ClientSettings;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Failures;
import io.skytile.cli.run.JobRequest;
import io.skytile.cli.run.JobRun;
import io.skytile.cli.run.ProgressPrinter;
import io.skytile.cli.run.Report;
import io.skytile.cli.run.Runner;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.Signals;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.internal.placement.Workload;
import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.client.Application;
import io.skytile.yarn.internal.client.Connection;
import io.skytile.yarn.internal.client.Follower;
import io.skytile.yarn.internal.client.Program;
import io.skytile.yarn.internal.client.Submitter;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.ApplicationResourceUsageReport;
import org.jspecify.annotations.Nullable;

/** The client of {@code yarn jar}: checks a job, submits it, and follows it to its end. */
public final class YarnSubmitter implements Runner {
  private static final List<String> MASTER =
      List.of(JavaGate.class.getName(), "io.skytile.cli.YarnMasterMain");

  /** Before Hadoop closes its file systems. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 10;

  private final long start = System.nanoTime();
  private @Nullable Integer exitCode;
  private @Nullable String report;

  @Override
  public int run(JobRequest request, Session session) throws IOException {
    request.requireSpark();
    boolean detach = request.cluster().detach();
    if (detach && request.report() != null) {
      throw request.usage().apply("--report is written by a client that waits; drop --detach.");
    }
    Settings settings = SettingsReader.read(request.cluster(), request.settings(), request.usage());
    request.checkReport();
    Consumer<String> notes = request.quiet() ? line -> {} : session.err()::println;

    // Never closed: a Ctrl-C needs it until the JVM ends.
    Connection connection = Connection.open(request.conf(), settings);
    Cluster cluster = connection.survey();
    Job job = request.preparation().prepare();
    Optional<Outcome> finished = job.finished();
    if (finished.isPresent()) {
      return new JobRun(request, session, start).conclude(finished.get());
    }
    Workload workload = job.workload();
    // The master will size the executors again; this refuses those that can never be granted.
    ExecutorPlan.of(workload, settings, cluster, request.threads());

    connection.forward(ClientSettings.all(request.conf()));
    Submitter submitter = new Submitter(connection);
    Application application = submitter.application();
    Runnable kill = () -> killAtExit(submitter, session);
    ShutdownHookManager.get().addShutdownHook(kill, HOOK_PRIORITY, 1, TimeUnit.MINUTES);
    Program program =
        new Program(Installation.locate().jars(), MASTER, session.arguments(), request.name());
    try {
      submitter.submit(program, cluster, detach, notes);
      notes.accept("Submitted " + application.id() + ": " + application.report().getTrackingUrl());
      if (detach) {
        session.out().println(application.id());
        return ExitCode.DONE;
      }
      if (workload.openEnded()) {
        Signals.onStop(() -> askToStop(application, session));
      }
      return conclude(follow(application, workload, request, session), request);
    } finally {
      if (!ShutdownHookManager.get().isShutdownInProgress()) {
        ShutdownHookManager.get().removeShutdownHook(kill);
      }
    }
  }

  /** The job runs in the master, which {@link #askToStop} tells. */
  @Override
  public BooleanSupplier stopRequests() {
    return () -> false;
  }

  private static boolean askToStop(Application application, Session session) {
    try {
      session.err().println("skytile: stopping " + application.id() + "; Ctrl-C again kills it");
      return application.requestStop();
    } catch (IOException unreachable) {
      session.err().println("skytile: " + Failures.describe(unreachable));
      return false;
    }
  }

  private ApplicationReport follow(
      Application application, Workload workload, JobRequest request, Session session)
      throws IOException {
    Follower follower = new Follower(application);
    try (ProgressPrinter progress = new ProgressPrinter(workload, follower::progress, session)) {
      return follower.follow(entry -> relay(entry, progress, request.quiet(), session));
    }
  }

  private void relay(
      Journal.Entry entry, ProgressPrinter progress, boolean quiet, Session session) {
    switch (entry.kind()) {
      case STARTED -> {
        if (!quiet) {
          progress.start();
        }
      }
      case NOTE -> {
        if (!quiet) {
          progress.printAbove(session.err(), entry.text());
        }
      }
      case OUT -> progress.printAbove(session.out(), entry.text());
      case ERR -> progress.printAbove(session.err(), entry.text());
      case REPORT -> report = entry.text();
      case EXIT_CODE -> {
        progress.close();
        exitCode = Integer.valueOf(entry.text());
      }
    }
  }

  private int conclude(ApplicationReport end, JobRequest request) throws IOException {
    if (exitCode == null) {
      throw new ClusterException(Follower.explain(end));
    }
    if (report != null) {
      Map<String, Object> figures = new ObjectMapper().readValue(report, new TypeReference<>() {});
      ApplicationResourceUsageReport used = end.getApplicationResourceUsageReport();
      figures.put("seconds", Report.secondsSince(start));
      figures.put("applicationId", end.getApplicationId().toString());
      figures.put("vcoreSeconds", used.getVcoreSeconds());
      figures.put("memorySeconds", used.getMemorySeconds());
      request.writeReport(figures);
    }
    return exitCode;
  }

  private static void killAtExit(Submitter submitter, Session session) {
    String id = submitter.application().id();
    try {
      session.err().println("skytile: killing " + id);
      submitter.cancel();
    } catch (IOException e) {
      session.err().println("skytile: " + id + " may still run. " + Failures.describe(e));
    }
  }
}
