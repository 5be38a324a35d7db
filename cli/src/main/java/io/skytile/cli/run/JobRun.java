package io.skytile.cli.run;

import io.skytile.cli.report.FrameCounts;
import io.skytile.cli.report.PageData;
import io.skytile.cli.report.Previews;
import io.skytile.cli.report.ReportPage;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Run;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of a job in the process of its driver. */
public final class JobRun {
  private final JobRequest request;
  private final Session session;
  private final RunMetrics metrics = new RunMetrics();
  private final long start;
  private volatile @Nullable Run run;
  private volatile double plannedBytes = 1;

  public JobRun(JobRequest request, Session session) {
    this(request, session, System.nanoTime());
  }

  /** A run that began earlier, by {@link System#nanoTime}. */
  public JobRun(JobRequest request, Session session, long start) {
    this.start = start;
    this.request = request;
    this.session = session;
  }

  /** Runs the job with progress and report, for a user at this process. Returns the exit code. */
  public int complete(Driver driver) throws IOException {
    request.checkReport();
    Outcome outcome = execute(driver, !request.quiet());
    request.writeReport(report(outcome));
    return ExitCode.of(outcome);
  }

  /** Prints and reports the outcome of a job that had nothing to do. Returns the exit code. */
  public int conclude(Outcome outcome) throws IOException {
    print(outcome);
    request.writeReport(report(outcome));
    return ExitCode.of(outcome);
  }

  /** Prepares and runs the job, and prints its outcome. */
  public Outcome execute(Driver driver, boolean showProgress) throws IOException {
    Run job = request.preparation().prepare();
    run = job;
    Optional<Outcome> finished = job.finished();
    if (finished.isPresent()) {
      print(finished.get());
      return finished.get();
    }
    plannedBytes = Math.max(1, job.workload().bytes() * job.workload().passes());
    Outcome outcome;
    TaskEngine engine = driver.start(job, request);
    try (engine;
        ProgressPrinter progress = new ProgressPrinter(job.workload(), this::share, session)) {
      engine.listen(metrics::add);
      if (showProgress) {
        progress.start();
      }
      outcome = job.run(engine);
    }
    metrics.ended(engine);
    print(outcome);
    return outcome;
  }

  /** The inputs that have been skipped so far. Any thread may ask. */
  public List<Outcome.Skipped> skipped() {
    Run current = run;
    return current == null ? List.of() : current.skipped();
  }

  public RunMetrics metrics() {
    return metrics;
  }

  /** From 0 to 1. Any thread may ask. */
  public double share() {
    return Math.min(1, metrics.plannedBytesDone() / plannedBytes);
  }

  /** The report's keys, in a map that the caller may add to. */
  public Map<String, Object> report(Outcome outcome) {
    Map<String, Object> figures = Report.figures(session, start, metrics, outcome);
    if (request.report() != null && Report.isPage(request.report())) {
      figures.put(
          ReportPage.DATA_KEY,
          new PageData(
              outcome.summary(),
              metrics.activity(),
              metrics.hosts(),
              FrameCounts.of(outcome.frames()),
              Previews.of(request.conf(), outcome, metrics.someFiles(), request.output())));
    }
    return figures;
  }

  private void print(Outcome outcome) {
    Warnings.condensed(outcome.warnings())
        .forEach(warning -> session.err().println("skytile: warning: " + warning));
    outcome.skipped().forEach(skip -> session.err().println("skytile: skipped: " + skip.message()));
    if (!request.quiet()) {
      if (metrics.kernels().equals("scalar")) {
        session.err().println("skytile: warning: " + RunMetrics.SCALAR_NOTE);
      }
      session.out().println(outcome.summary());
    }
  }
}
