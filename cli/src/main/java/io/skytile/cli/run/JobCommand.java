package io.skytile.cli.run;

import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that prepares one {@link Job}, and runs it on whatever engine the session has. */
public abstract class JobCommand extends BaseCommand {
  @Option(names = "--overwrite", order = COMMON, description = "Replace an output that exists.")
  private boolean overwrite;

  @Option(
      names = "--tile",
      paramLabel = "WxH",
      order = COMMON + 1,
      description = "The largest piece of an image to hold at once. Results do not depend on it.")
  private @Nullable TileSize tile;

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = COMMON + 2,
      description = "Tasks at a time (default: one for each core, as far as the heap allows).")
  private @Nullable Integer threads;

  @Option(
      names = "--report",
      paramLabel = "FILE.json",
      order = COMMON + 3,
      description = "Write the run's measured figures to this local file.")
  private @Nullable Path report;

  /** Checks the options, lists and plans the inputs, and checks the output. Starts no Spark. */
  protected abstract Job prepare(Configuration conf, Session session) throws IOException;

  protected final boolean overwrite() {
    return overwrite;
  }

  /** The user's tile size, if any. */
  protected final @Nullable TileSize tile() {
    return tile;
  }

  @Override
  protected final int run(Session session) throws IOException {
    long start = System.nanoTime();
    if (threads != null && threads < 1) {
      throw usage("--threads must be at least 1, not " + threads);
    }
    if (report != null) {
      Report.checkTarget(report, overwrite);
    }
    Job job = prepare(configuration(), session);
    RunMetrics metrics = new RunMetrics();
    Outcome outcome = runJob(job, session, metrics);

    outcome.warnings().forEach(warning -> session.err().println("skytile: warning: " + warning));
    outcome.skipped().forEach(skip -> session.err().println("skytile: skipped: " + skip.message()));
    if (!quiet()) {
      if (metrics.kernels().equals("scalar")) {
        session.err().println("skytile: warning: " + RunMetrics.SCALAR_NOTE);
      }
      session.out().println(outcome.summary());
    }
    if (report != null) {
      Report.write(report, session, (System.nanoTime() - start) / 1e9, metrics, outcome);
    }
    return outcome.skipped().isEmpty() ? ExitCode.DONE : ExitCode.SKIPPED;
  }

  /** Stopping the context delivers its last events, so the metrics are whole on return. */
  private Outcome runJob(Job job, Session session, RunMetrics metrics) throws IOException {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", name());
    settings()
        .forEach(
            (key, value) ->
                conf.set(key.startsWith("spark.") ? key : "spark.hadoop." + key, value));
    OptionalInt limit = threads == null ? OptionalInt.empty() : OptionalInt.of(threads);
    try (JavaSparkContext spark = session.engine().start(job, conf, limit);
        ProgressPrinter progress = new ProgressPrinter(job.workload(), metrics, session)) {
      spark.sc().addSparkListener(metrics);
      if (!quiet()) {
        progress.start();
      }
      return job.run(spark);
    }
  }
}
