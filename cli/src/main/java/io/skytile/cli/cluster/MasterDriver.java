package io.skytile.cli.cluster;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.run.Driver;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.JobRequest;
import io.skytile.cli.run.JobRun;
import io.skytile.cli.run.RunMetrics;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SparkSettings;
import io.skytile.formats.internal.store.ClusterRun;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Submission;
import io.skytile.yarn.internal.master.JobStatus;
import io.skytile.yarn.internal.master.Master;
import io.skytile.yarn.internal.spark.SparkOnMaster;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Runs a job in our own application master, on executors placed on its blocks. */
public final class MasterDriver implements Driver {
  private final Master master;

  public MasterDriver(Master master) {
    this.master = master;
  }

  public Submission submission() {
    return master.submission();
  }

  @Override
  public TaskEngine start(Job job, JobRequest request) throws IOException {
    return SparkEngine.owning(
        SparkOnMaster.start(
            master, job.workload(), SparkSettings.of(job, request), request.threads()),
        request.conf());
  }

  @Override
  public BooleanSupplier stopRequests() {
    return master::stopRequested;
  }

  /** Progress and the report are the client's to show. */
  @Override
  public int run(JobRequest request, Session session) throws IOException {
    int attempt = master.attempt().getAttemptId();
    request.conf().set(ClusterRun.KEY, master.attempt().getApplicationId() + "." + attempt);
    JobRun run = new JobRun(request, session);
    master.show(session.commandLine(), () -> status(run));
    Outcome outcome;
    try {
      outcome = run.execute(this, false);
    } catch (Exception | OutOfMemoryError failure) {
      failure.printStackTrace();
      Optional<String> cause = master.explain(failure);
      if (cause.isPresent()) {
        throw new ClusterException(cause.get(), failure);
      }
      throw failure;
    }
    if (request.report() != null) {
      Map<String, Object> figures = run.report(outcome);
      figures.put("attempts", attempt);
      figures.put("executors", master.finalFleet().executors());
      master.journal().add(Journal.Kind.REPORT, new ObjectMapper().writeValueAsString(figures));
    }
    return ExitCode.of(outcome);
  }

  private static JobStatus status(JobRun run) {
    RunMetrics metrics = run.metrics();
    return new JobStatus(
        run.share(),
        metrics.tasks(),
        metrics.nodeLocalTasks(),
        metrics.bytesRead(),
        metrics.remoteBytesRead(),
        run.skipped().stream().map(s -> new JobStatus.Skipped(s.file(), s.cause())).toList());
  }
}
