package io.skytile.cli.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Retries;
import io.skytile.formats.internal.plan.BadInputs;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.Outcome.Skipped;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Option;

/** A command over many independent inputs, which goes on past the bad ones. */
public abstract class BulkCommand extends LedgerCommand {
  /** The help for --strict. */
  public static final String STRICT =
      "Stop at a bad file. By default it is skipped and named, and the exit code is 3.";

  @Option(names = "--strict", order = COMMON + 5, description = STRICT)
  private boolean strict;

  /** What was missing or could not be listed, by its message. */
  private final Map<String, BadInputException> unlisted = new LinkedHashMap<>();

  @Override
  protected final boolean strict() {
    return strict;
  }

  /** Whether the output can do without some of the inputs. */
  protected boolean inputsAreIndependent() {
    return files().progress() == RunFiles.Progress.EACH_INPUT || files().hasFolder();
  }

  @Override
  protected final List<InputFile> list(List<String> arguments, Configuration conf)
      throws IOException {
    if (strict || !inputsAreIndependent()) {
      return super.list(arguments, conf);
    }
    List<InputFile> files =
        InputLister.list(
            arguments,
            conf,
            fault -> unlisted.putIfAbsent(String.valueOf(fault.getMessage()), fault));
    if (files.isEmpty()) {
      throw BadInputs.together(unlisted.values());
    }
    return files;
  }

  @Override
  final Job job(Configuration conf, Session session) throws IOException {
    Job job = withUnlisted(() -> super.job(conf, session));
    return unlisted.isEmpty() ? job : new Skipping(job);
  }

  /** If no input is good, those that were not even found are named too. */
  private <T> T withUnlisted(Retries.Attempt<T> step) throws IOException {
    try {
      return step.run();
    } catch (BadInputException noneGood) {
      unlisted.values().stream()
          .filter(fault -> !fault.equals(noneGood))
          .forEach(noneGood::addSuppressed);
      throw noneGood;
    }
  }

  /** Adds the inputs that were not found to what a job skipped. */
  private final class Skipping implements Job {
    private final Job job;

    Skipping(Job job) {
      this.job = job;
    }

    @Override
    public Workload workload() {
      return job.workload();
    }

    @Override
    public void warmUp() {
      job.warmUp();
    }

    @Override
    public Optional<Outcome> finished() {
      return job.finished().map(this::completed);
    }

    @Override
    public Outcome run(TaskEngine engine) throws IOException {
      return completed(withUnlisted(() -> job.run(engine)));
    }

    private Outcome completed(Outcome own) {
      List<Skipped> skipped =
          Stream.concat(unlisted.values().stream().map(Skipped::of), own.skipped().stream())
              .toList();
      return new Outcome(own.summary(), own.warnings(), skipped, own.figures(), own.frames());
    }
  }
}
