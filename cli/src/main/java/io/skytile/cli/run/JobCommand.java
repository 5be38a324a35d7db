package io.skytile.cli.run;

import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.solvers.internal.pipe.Step;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.FrameQuality;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** A command that prepares one {@link Job}, and runs it on whatever runner the session has. */
@SameResults
public abstract class JobCommand extends BaseCommand {
  @Option(names = "--overwrite", order = COMMON, description = "Replace an output that exists.")
  private boolean overwrite;

  @Option(
      names = "--resume",
      order = COMMON + 4,
      description = "Do only what earlier runs left undone. It is always safe to pass.")
  private boolean resume;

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
      paramLabel = "FILE",
      order = COMMON + 3,
      description = "Write the run's figures to this local file: .json, or .html for a page.")
  private @Nullable Path report;

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      order = COMMON + 2,
      description = "threads (default on one machine), or spark (default on a cluster).")
  private @Nullable EngineKind engine;

  @Option(
      names = "--header-suffix",
      paramLabel = "SUFFIX",
      order = COMMON + 5,
      description = "x.fits takes header cards from xSUFFIX, or from 'none' (default: .head).")
  private @Nullable String headerSuffix;

  @ArgGroup(validate = false, heading = ClusterOptions.HEADING)
  private ClusterOptions cluster = new ClusterOptions();

  /** Checks the options, lists and plans the inputs, and checks the output. Starts no engine. */
  protected abstract Job prepare(Run run, Session session) throws IOException;

  /** What the command reads and writes. */
  protected abstract RunFiles files();

  /** Whether a bad input ends the run. A command that can go on is a {@link SkippingCommand}. */
  protected boolean strict() {
    return true;
  }

  /** Where the command may stand in a pipeline. */
  public StepRole role() {
    return StepRole.NONE;
  }

  /** Lists, checks and plans, under the policy that the options ask for. */
  protected Run prepared(Configuration conf, Session session) throws IOException {
    RunFiles files = files();
    return Run.prepare(
        conf,
        files,
        choices(),
        OptionSettings.of(spec(), files.inputs()),
        run -> prepare(run, session));
  }

  /** The parsed command's run, for another command to carry out on its own engine. */
  public final Run within(Configuration conf, Session session) throws IOException {
    configure(conf);
    return prepared(conf, session);
  }

  /** What the user allows. */
  public final Run.Choices choices() {
    return new Run.Choices(strict(), overwrite, resume());
  }

  /** The parsed command as a step of another, whose tile size it takes unless it has its own. */
  public final Step.Bound asStepOf(JobCommand pipeline, Session session) {
    tile = tile != null ? tile : pipeline.tile;
    RunFiles files = files();
    return new Step.Bound(
        files,
        OptionSettings.of(spec(), files.inputs()),
        run -> {
          configure(run.conf());
          Job job = prepare(run, session);
          // The other steps must not take hidden pixels for data.
          ReadSettings.applyAlpha(run.conf());
          return job;
        });
  }

  protected boolean resume() {
    return resume;
  }

  /** The user's tile size, if any. */
  protected final @Nullable TileSize tile() {
    return tile;
  }

  @Override
  protected final int run(Session session) throws IOException {
    if (threads != null && threads < 1) {
      throw usage("--threads must be at least 1, not " + threads);
    }
    if (headerSuffix != null) {
      settings().put(HeadFile.SUFFIX_KEY, headerSuffix);
    }
    return launch(session);
  }

  /** Runs the job. A command that prints its result does so around this. */
  protected int launch(Session session) throws IOException {
    Configuration conf = configuration();
    if (report != null) {
      FrameQuality.ask(conf);
    }
    JobRequest request =
        new JobRequest(
            name(),
            conf,
            settings(),
            cluster,
            engine(),
            threads == null ? OptionalInt.empty() : OptionalInt.of(threads),
            outputName(),
            report,
            overwrite || resume(),
            quiet(),
            this::usage,
            () -> prepared(conf, session));
    return session.runner().run(request, session);
  }

  /** Null leaves the choice to the runner. */
  private @Nullable EngineKind engine() {
    boolean setsSpark = settings().keySet().stream().anyMatch(key -> key.startsWith("spark."));
    if (engine == EngineKind.THREADS && setsSpark) {
      throw usage("-D spark.* settings need Spark; drop them, or --engine threads.");
    }
    return setsSpark ? EngineKind.SPARK : engine;
  }
}
