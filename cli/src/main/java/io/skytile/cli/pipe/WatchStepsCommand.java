package io.skytile.cli.pipe;

import io.skytile.cli.run.Session;
import io.skytile.cli.sky.WatchCommand;
import io.skytile.cli.sky.WatchOptions;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.pipe.BatchSteps;
import io.skytile.solvers.internal.pipe.Outline;
import io.skytile.solvers.internal.pipe.Step;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** {@code skytile watch} with a chain of steps. */
@Command(
    name = "watch",
    customSynopsis = "skytile watch [OPTIONS] STEP ! STEP...",
    preprocessor = RunWideOptions.class,
    description = {
      "Take files through some steps as they arrive, each once, until a signal stops it.",
      "The first step names the folder. The last step's table is a folder of parts."
    },
    footer =
        "  skytile watch calibrate in/ --masters m/ ! subtract --reference deep.fits --candidates new/")
public final class WatchStepsCommand extends StepsCommand {
  /** Only a chain, or a step that can stand alone, has one of these words. */
  private static final Set<String> MARKS =
      Set.of(StepWords.JOINT, "--file", "--reference", "--at", "--template");

  @Option(
      names = "--format",
      paramLabel = "KIND",
      order = 0,
      description = "Of the parts: csv (default), fits, ldac, cat or parquet.")
  private WatchCommand.Format format = WatchCommand.Format.CSV;

  @Mixin private WatchOptions watch;

  /** Whether the words of a {@code watch} command are steps. */
  public static boolean takes(List<String> words) {
    return words.stream().anyMatch(word -> MARKS.contains(word.split("=", 2)[0]));
  }

  private CommandStep last() {
    return steps().get(steps().size() - 1);
  }

  private String folder() {
    List<String> inputs = steps().get(0).inputs();
    if (inputs.size() > 1) {
      throw usage(steps().get(0).name() + ": name the one folder that files arrive in");
    }
    return inputs.get(0);
  }

  private String parts() {
    OptionSpec table =
        last()
            .table()
            .orElseThrow(
                () ->
                    usage(
                        last().name()
                            + ": the last step must give a table, as extract, photometry, match and subtract do"));
    if (table.getValue() == null) {
      throw usage(last().name() + ": name the folder of parts with " + table.longestName());
    }
    return table.getValue();
  }

  private List<Step> writing(String table) {
    List<Step> steps = new ArrayList<>(steps());
    steps.set(steps.size() - 1, last().withTable(table));
    return steps;
  }

  private TableFormat table() {
    return TableFormat.ofName("part." + format).orElseThrow();
  }

  @Override
  Outline outline() throws IOException {
    for (CommandStep step : steps()) {
      boolean joins = step.role().joins() || (step == steps().get(0) && step.role().handsOn());
      if (!joins || step.isLossy()) {
        throw usage(step.name() + ": watch takes only steps that work on each frame as it comes");
      }
      if (step.has("--plot")) {
        throw usage(step.name() + ": --plot draws a whole run, and watch has no end; drop it");
      }
    }
    // Fails if there is no table.
    parts();
    return Outline.of(writing("part." + table().extension()));
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(List.of(folder()), parts()).keeping(RunFiles.Progress.EACH_INPUT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Map<String, String> settings = run.settings().byName();
    settings.put("--format", table().extension());
    PartFolder parts =
        new PartFolder(
            run.conf(), Locations.resolve(parts(), run.conf()), settings, run.overwrite());
    BatchSteps task = new BatchSteps(run, folder(), this::writing, parts, table());
    return watch.job(run, session, quiet(), folder(), parts, task);
  }
}
