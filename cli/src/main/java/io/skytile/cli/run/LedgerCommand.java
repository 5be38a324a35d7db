package io.skytile.cli.run;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.solvers.internal.Job;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** A command whose output is locked while it runs, and which --resume can be passed to. */
public abstract class LedgerCommand extends JobCommand {
  @Spec private CommandSpec command;

  private boolean ownsOutputs;

  protected abstract RunFiles files();

  /**
   * All that changes the results, by the names that a refusal shows: the words and options that are
   * not common and not at their defaults.
   */
  protected Map<String, String> resultSettings() {
    Map<String, String> settings = new TreeMap<>(Map.of("the command", name()));
    ParseResult parsed = command.commandLine().getParseResult();
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      boolean own =
          option.order() < COMMON
              && option.group() == null
              && !option.longestName().equals("--output");
      if (own
          && (option.isMultiValue() || !Objects.equals(option.getValue(), option.initialValue()))) {
        settings.put(option.longestName(), text(option));
      }
    }
    for (PositionalParamSpec word : parsed.matchedPositionalsSet()) {
      if (!word.isMultiValue() && !files().inputs().contains(text(word))) {
        settings.put(word.paramLabel(), text(word));
      }
    }
    return settings;
  }

  private static String text(ArgSpec argument) {
    Object value = argument.getValue();
    return value instanceof Enum<?> || value instanceof TileSize
        ? String.join(" ", argument.stringValues()).toLowerCase(Locale.ROOT)
        : String.valueOf(value);
  }

  /** Whether a bad input ends the run. */
  protected boolean strict() {
    return true;
  }

  /** The files of some INPUT arguments. */
  protected List<InputFile> list(List<String> arguments, Configuration conf) throws IOException {
    return InputLister.list(arguments, conf);
  }

  /** For the job. It keeps a ledger of its own only if that can hold each input. */
  protected final RunPolicy bulk(Configuration conf) throws IOException {
    return files().progress() == RunFiles.Progress.EACH_INPUT
        ? withLedger(conf)
        : RunPolicy.plain(strict());
  }

  private RunPolicy withLedger(Configuration conf) throws IOException {
    List<String> stamps = new ArrayList<>();
    // The job reports a file that is missing.
    for (InputStamp stamp :
        InputStamp.each(InputLister.list(files().shared(), conf, fault -> {}), conf)) {
      stamps.add(stamp.text());
    }
    RunPolicy.Mode resuming =
        files().progress() == RunFiles.Progress.CHECKPOINT
            ? RunPolicy.Mode.RESUME_IF_SAME
            : RunPolicy.Mode.RESUME;
    return new RunPolicy(
        strict(),
        resume() ? resuming : RunPolicy.Mode.FRESH,
        resultSettings(),
        String.join("; ", stamps));
  }

  @Override
  protected final boolean overwrite() {
    return super.overwrite() || ownsOutputs;
  }

  @Override
  Job job(Configuration conf, Session session) throws IOException {
    RunFiles files = files();
    if (files.progress() == RunFiles.Progress.EACH_INPUT || files.outputs().isEmpty()) {
      return prepare(conf, session);
    }
    List<InputFile> inputs = resume() ? list(files.inputs(), conf) : List.of();
    WholeRun whole = new WholeRun(conf, files, inputs, withLedger(conf));
    ownsOutputs = whole.continues();
    return whole.job(() -> prepare(conf, session));
  }
}
