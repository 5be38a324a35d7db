package io.skytile.cli.pipe;

import io.skytile.cli.run.RunsCommands;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.cli.sky.setup.SetupFiles;
import io.skytile.solvers.internal.pipe.Outline;
import io.skytile.solvers.internal.run.ResultSettings;
import io.skytile.solvers.internal.run.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command that runs other commands as its steps. */
public abstract class StepsCommand extends SkippingCommand implements RunsCommands {
  /** A step in a file is read too late for any other option of the whole run. */
  private static final Set<String> ALLOWED_IN_STEPS =
      Set.of("--overwrite", "--resume", "--strict", "--tile", "--format", RunWideOptions.NODATA);

  @Parameters(
      paramLabel = "STEP",
      description = "The steps, with a ! between them. After --file, further inputs of the first.")
  private List<String> words = new ArrayList<>();

  @Option(
      names = "--file",
      paramLabel = "STEPS",
      order = 1,
      description = "Read the steps from this text file, one a line. A # begins a comment.")
  private @Nullable String file;

  @Spec private CommandSpec own;

  private Function<List<String>, CommandLine> parsers = line -> new CommandLine(own);
  private List<CommandStep> steps = List.of();

  @Override
  public final void parseWith(Function<List<String>, CommandLine> given) {
    parsers = given;
  }

  /** The steps, once the run is being prepared. */
  final List<CommandStep> steps() {
    return steps;
  }

  /** What the steps read and write, and their settings. */
  abstract Outline outline() throws IOException;

  @Override
  protected final Run prepared(Configuration conf, Session session) throws IOException {
    CommandStep.Host host = new CommandStep.Host(this, session, parsers, this::usage);
    steps = new ArrayList<>();
    for (List<String> step : wordsOfSteps(conf)) {
      steps.add(new CommandStep(host, steps.size() + 1, step));
    }
    Run.Choices choices = choices();
    for (CommandStep step : steps) {
      check(step);
      Run.Choices asked = step.choices();
      choices =
          new Run.Choices(
              choices.strict() || step.has("--strict"),
              choices.overwrite() || asked.overwrite(),
              choices.resume() || asked.resume());
    }
    ResultSettings settings = outline().settings();
    return Run.prepare(conf, files(), choices, settings, run -> prepare(run, session));
  }

  private List<List<String>> wordsOfSteps(Configuration conf) throws IOException {
    List<List<String>> all;
    if (file == null && words.isEmpty()) {
      throw usage("Give the steps, as in: skytile pipe calibrate night/ ! coadd -o deep.fits");
    } else if (file == null) {
      all = StepWords.split(words);
    } else if (words.contains(StepWords.JOINT)) {
      throw usage("Give the steps on the command line or in --file, not in both");
    } else {
      all = StepWords.read(new SetupFiles(conf).read(file));
      all.get(0).addAll(words);
    }
    for (String value : own.findOption(RunWideOptions.NODATA).originalStringValues()) {
      all.get(0).add(RunWideOptions.NODATA + "=" + value);
    }
    return all;
  }

  private void check(CommandStep step) {
    boolean isFirst = step == steps.get(0);
    step.check(isFirst, step == steps.get(steps.size() - 1));
    if (!isFirst && step.has(RunWideOptions.NODATA)) {
      throw usage(
          step.name()
              + ": "
              + RunWideOptions.NODATA
              + " is about stored files, so give it to the first step");
    }
    for (OptionSpec option : own.options()) {
      String name = option.longestName();
      if (step.has(name) && !ALLOWED_IN_STEPS.contains(name)) {
        throw usage(
            step.name() + ": " + name + " concerns the whole run; give it on the command line");
      }
    }
  }
}
