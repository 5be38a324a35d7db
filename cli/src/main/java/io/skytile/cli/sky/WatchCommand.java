package io.skytile.cli.sky;

import io.skytile.cli.run.GridOption;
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
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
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
      "  skytile watch incoming/ -o parts/ --format parquet -c default.sex --report night.html",
      "  skytile watch calibrate incoming/ --masters masters/ ! extract -o parts/"
    })
public final class WatchCommand extends SkippingCommand {

  /** The formats of the parts. */
  public enum Format {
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

  @Mixin private WatchOptions watch;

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
    return watch.job(run, session, quiet(), folder, parts, task);
  }
}
