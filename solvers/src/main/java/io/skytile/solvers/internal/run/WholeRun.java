package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.FileVersions;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Outcome.Skipped;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The lock and the ledger of a job that is done or not done as a whole. Its ledger stays only after
 * a run with --resume, so that a plain conversion leaves nothing but its result.
 */
final class WholeRun {
  private final Configuration conf;
  private final List<Path> outputs = new ArrayList<>();
  private final List<InputFile> inputs;
  private final List<InputFile> read;
  private final boolean keepsLedger;
  private final Ledger ledger;

  WholeRun(
      Configuration conf,
      RunFiles files,
      List<InputFile> inputs,
      RunPolicy bulk,
      OwnOutputs own,
      boolean keepsLedger)
      throws IOException {
    this.conf = conf;
    this.inputs = inputs;
    List<String> names = Stream.concat(files.inputs().stream(), files.shared().stream()).toList();
    // The job reports a file that is missing.
    this.read = own.without(InputLister.list(names, conf, fault -> {}));
    this.keepsLedger = keepsLedger;
    for (String output : files.outputs()) {
      outputs.add(Locations.resolve(output, conf));
    }
    List<InputStamp> listed = InputStamp.each(inputs, conf);
    this.ledger =
        files.hasFolder()
            ? Ledger.ofFolder(conf, outputs.get(0), bulk, false, listed)
            : Ledger.ofFile(conf, outputs.get(0), bulk, false, listed);
  }

  /** Whether an earlier run of this job checked the outputs, so that any there now are its own. */
  boolean continues() {
    return ledger.continues();
  }

  /** The outcome, if a finished run left nothing to do. */
  Optional<Outcome> finished() throws IOException {
    Outcome same = Outcomes.of(ledger, Outcome.of("", List.of()));
    return continues() ? Outcomes.ifCurrent(ledger, stamps(), () -> same) : Optional.empty();
  }

  Outcome run(Job job, TaskEngine engine) throws IOException {
    try (LedgerRun run = ledger.begin()) {
      Outcome outcome = job.run(engine);
      requireOneVersion(outcome);
      if (keepsLedger) {
        record(outcome);
        run.commit(stamps());
      } else {
        run.forget();
      }
      return outcome;
    }
  }

  /** Jobs that follow an {@link ImagePlan} have found this out before their commit. */
  private void requireOneVersion(Outcome outcome) throws IOException {
    Set<String> skipped = outcome.skipped().stream().map(Skipped::file).collect(Collectors.toSet());
    try {
      FileVersions.requireAsListed(
          read.stream().filter(file -> !skipped.contains(file.name())).toList(), conf);
    } catch (BadInputException changed) {
      throw new BadInputException(
          changed.file(),
          changed.reason()
              + ", so "
              + ByteSources.displayName(outputs.get(0))
              + " may mix two versions of it",
          "Run again with --overwrite once it is no longer being written.");
    }
  }

  private String stamps() throws IOException {
    FileTree tree = new FileTree(conf);
    List<String> stamps = new ArrayList<>();
    for (Path output : outputs) {
      stamps.add(tree.stamp(output));
    }
    return String.join("; ", stamps);
  }

  private void record(Outcome outcome) throws IOException {
    Map<String, Skipped> skipped = new HashMap<>();
    outcome.skipped().forEach(skip -> skipped.put(skip.file(), skip));
    for (int input = 0; input < inputs.size(); input++) {
      Skipped skip = skipped.get(inputs.get(input).name());
      if (skip == null) {
        ledger.finish(input, InputResult.NOTHING);
      } else {

        ledger.skip(input, new BadInputException(skip.file(), skip.cause(), skip.remedy()));
      }
    }
  }
}
