package io.skytile.cli.sky;

import io.skytile.cli.run.GridOption;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.cli.sky.setup.KeyArguments;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.GridCheck;
import io.skytile.solvers.internal.extract.CatalogueSink;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.FirstHeaders;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.run.TableSink;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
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
      "  skytile extract g.fits r.fits i.fits --detect-on r.fits -o colours.csv",
      "  skytile extract @frames.txt -o catalog.csv --refine 2 --report run.json",
      "  skytile extract frame.fits -c default.sex -DETECT_THRESH 3 -o frame.ldac"
    })
public final class ExtractCommand extends SkippingCommand {
  /** SExtractor's two images: one to detect on, and one to measure. */
  private static final Pattern PAIR =
      Pattern.compile("(?i)([^{]+?\\.(?:fits?|fts|fz|gz|bz2|tiff?)(?:\\[[^\\]]*])?), ?([^{]+)");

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
          "The catalogue to write: " + TableOptions.EXTENSIONS + " (default: CATALOG_NAME of -c).")
  private @Nullable String output;

  @Mixin private ExtractOptions options;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private GridOption grid;

  /** Where the catalogue waits until it is whole, if it goes to standard output. */
  private @Nullable Path printed;

  @Override
  protected int launch(Session session) throws IOException {
    if (output != null || !options.namesStandardOutput(configuration())) {
      return super.launch(session);
    }
    Path folder = Files.createTempDirectory("skytile-catalogue");
    Path file = folder.resolve("STDOUT");
    printed = file;
    try {
      int exit =
          super.launch(
              new Session(
                  session.arguments(),
                  session.runner(),
                  session.err(),
                  session.err(),
                  session.terminal()));
      if (Files.exists(file)) {
        Files.copy(file, session.out());
        session.out().flush();
      }
      return exit;
    } finally {
      FileUtil.fullyDelete(folder.toFile());
    }
  }

  @Override
  public StepRole role() {
    return StepRole.ROWS;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(measured(), output).keeping(RunFiles.Progress.EACH_INPUT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    Optional<Matcher> pair = pair();
    if (pair.isPresent()) {
      options.detectOn(pair.get().group(1));
      // SExtractor pairs the pixels of two images whatever their coordinates.
      conf.setIfUnset(GridCheck.IGNORE, "true");
    }
    ExtractOptions.Target target = options.target(conf, output);
    List<InputFile> listed = InputFile.distinct(run.list(measured()));
    if (FirstHeaders.mapUnit(conf, listed).isPresent()) {
      options.columns().expectScenes();
    }
    ExtractOptions.Setup setup = options.setup(conf, session, target.format(), isOneFile(listed));

    // Without the output and the common options, so that equal catalogues have equal bytes.
    StringBuilder history = new StringBuilder("skytile extract");
    inputs.forEach(input -> history.append(" '").append(input).append('\''));
    RunPolicy policy = run.policy(ExtractOptions.resultSettings(run.settings(), setup.fromFiles()));
    Chain images = run.images(frames(listed, setup.settings()));
    TableSink.Target catalogue =
        options
            .table()
            .target(
                run,
                printed == null ? target.name() : "file:" + printed,
                target.format(),
                history + setup.history(),
                images.inputs().firsts());
    return new CatalogueSink(conf, images, setup.settings(), tile(), catalogue, policy).job();
  }

  private Optional<Matcher> pair() {
    return Optional.of(PAIR.matcher(inputs.get(0)))
        .filter(both -> inputs.size() == 1 && both.matches() && !new File(inputs.get(0)).exists());
  }

  private List<String> measured() {
    return pair().map(both -> List.of(both.group(2))).orElse(inputs);
  }

  /** A folder or a list may gain files, even if it has only one now. */
  private boolean isOneFile(List<InputFile> listed) {
    if (inputs.size() > 1 || listed.size() > 1) {
      return false;
    }
    InputFile file = listed.get(0);
    String typed = Section.strip(measured().get(0));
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
}
