package io.skytile.cli.sky;

import io.skytile.cli.run.GridOption;
import io.skytile.cli.run.SameResults;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.cli.sky.setup.KeyArguments;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.ResultSettings;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.watch.BatchExtraction;
import io.skytile.solvers.internal.watch.WatchJob;
import io.skytile.yarn.internal.Amounts;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile watch}. */
@Command(
    name = "watch",
    description = "Extract files as they arrive in a folder, each once, until a signal stops it.",
    preprocessor = KeyArguments.class,
    footer = {
      "  skytile watch incoming/ -o parts/",
      "  skytile watch incoming/ -o parts/ --format parquet -c default.sex --report night.html"
    })
public final class WatchCommand extends SkippingCommand {
  private static final Duration SHORTEST_POLL = Duration.ofMillis(10);

  enum Format {
    CSV,
    FITS,
    LDAC,
    CAT,
    PARQUET
  }

  @Parameters(
      paramLabel = "FOLDER",
      description = "Where files arrive; it is searched recursively.")
  private String folder;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      order = 0,
      description = "The folder of catalogue parts. A later run on it goes on where this stops.")
  private String output;

  @Option(
      names = "--format",
      paramLabel = "KIND",
      order = 0,
      description = "Of the parts: csv (default), fits, ldac, cat or parquet.")
  private Format format = Format.CSV;

  @Mixin private ExtractOptions options;

  @SameResults
  @Option(
      names = "--poll",
      paramLabel = "TIME",
      order = COMMON + 6,
      description = "How often to list the folder (default: ${DEFAULT-VALUE}).")
  private String poll = "1s";

  @SameResults
  @Option(
      names = "--settle",
      paramLabel = "TIME",
      order = COMMON + 7,
      description = "How long a file must stay unchanged before it is read (default: one poll).")
  private @Nullable String settle;

  @SameResults
  @Option(
      names = "--stop-when-idle",
      paramLabel = "TIME",
      order = COMMON + 8,
      description = "End once nothing has arrived or waited for this long, such as 30m.")
  private @Nullable String idleLimit;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private GridOption grid;

  @Override
  protected RunFiles files() {
    return RunFiles.of(List.of(folder), output).keeping(RunFiles.Progress.EACH_INPUT);
  }

  @Override
  protected boolean resume() {
    return true;
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    WatchJob.Times times = times();
    TableFormat table = options.target(conf, "part." + format).format();
    ExtractOptions.Setup setup = options.setup(conf, session, table, false);
    ResultSettings settings = ExtractOptions.resultSettings(run.settings(), setup.fromFiles());
    String history = "skytile watch '" + folder + "'" + setup.history();
    BatchExtraction task =
        new BatchExtraction(
            conf,
            setup.settings(),
            tile(),
            table,
            run.overwrite(),
            history,
            options.table().headerKeys());
    PartFolder parts =
        new PartFolder(conf, Locations.resolve(output, conf), settings.byName(), run.overwrite());
    return new WatchJob(
        conf,
        new WatchJob.Request(Locations.resolve(folder, conf), parts, task, times, run.strict()),
        new WatchJob.User(
            session.runner().stopRequests(),
            quiet() ? line -> {} : session.err()::println,
            line -> session.err().println("skytile: " + line)));
  }

  private WatchJob.Times times() {
    Duration interval = time("--poll", poll);
    if (interval.compareTo(SHORTEST_POLL) < 0) {
      throw usage("--poll must be at least 10ms, not '" + poll + "'");
    }
    return new WatchJob.Times(
        interval,
        settle == null ? interval : time("--settle", settle),
        idleLimit == null ? null : time("--stop-when-idle", idleLimit));
  }

  private Duration time(String option, String text) {
    try {
      return Amounts.duration(text);
    } catch (IllegalArgumentException wrong) {
      throw usage(option + " " + wrong.getMessage());
    }
  }
}
