package io.skytile.cli.sky;

import io.skytile.cli.run.GridOption;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.cli.sky.setup.KeyArguments;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.solvers.internal.extract.CatalogueSink;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.run.TableSink;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile extract}. */
@Command(
    name = "extract",
    description = "Make a source catalogue of images.",
    preprocessor = KeyArguments.class,
    footer = {
      "  skytile extract survey/ -o catalog.csv",
      "  skytile extract 'night/*.fits.fz[SCI]' -o catalog.fits --threshold 3 --gain 4.7",
      "  skytile extract @frames.txt -o catalog.csv --refine 2 --report run.json",
      "  skytile extract frame.fits -c default.sex -DETECT_THRESH 3 -o frame.ldac"
    })
public final class ExtractCommand extends SkippingCommand {
  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "A file, folder, quoted glob or @list. FILE[2] or FILE[SCI] picks an HDU.")
  private List<String> inputs;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "CATALOG",
      order = 0,
      description =
          "The catalogue to write: .csv, .fits, .ldac, .cat or .parquet (default: CATALOG_NAME of -c).")
  private @Nullable String output;

  @Mixin private ExtractOptions options;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private GridOption grid;

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output).keeping(RunFiles.Progress.EACH_INPUT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    ExtractOptions.Target target = options.target(conf, output);
    List<InputFile> listed = distinct(run.list(inputs));
    ExtractOptions.Setup setup = options.setup(conf, session, target.format(), isOneFile(listed));

    // Without the output and the common options, so that equal catalogues have equal bytes.
    StringBuilder history = new StringBuilder("skytile extract");
    inputs.forEach(input -> history.append(" '").append(input).append('\''));
    TableSink.Target catalogue =
        new TableSink.Target(
            Locations.resolve(target.name(), conf),
            target.format(),
            run.overwrite(),
            history + setup.history());
    RunPolicy policy = run.policy(ExtractOptions.resultSettings(run.settings(), setup.fromFiles()));
    Chain images = Chain.of(frames(listed, setup.settings()));
    return new CatalogueSink(conf, images, setup.settings(), tile(), catalogue, policy).job();
  }

  /** A folder or a list may gain files, even if it has only one now. */
  private boolean isOneFile(List<InputFile> listed) {
    if (inputs.size() > 1 || listed.size() > 1) {
      return false;
    }
    InputFile file = listed.get(0);
    String typed = inputs.get(0);
    return typed.endsWith(file.entry().name())
        || typed.endsWith(file.entry().name() + "[" + file.selector() + "]");
  }

  private List<InputFile> frames(List<InputFile> listed, ExtractSettings settings) {
    if (settings.maps().names().isEmpty() && settings.checkImages().isEmpty()) {
      return listed;
    }
    List<InputFile> frames =
        listed.stream().filter(file -> !settings.isCompanion(file.name())).toList();
    if (frames.isEmpty()) {
      throw usage(
          listed.get(0).name()
              + " is named as a weight, mask or check image; give the frames themselves.");
    }
    return frames;
  }

  /** A file that two arguments name gives its sources once. */
  private static List<InputFile> distinct(List<InputFile> files) {
    Set<List<String>> seen = new HashSet<>();
    return files.stream().filter(file -> seen.add(List.of(file.name(), file.selector()))).toList();
  }
}
