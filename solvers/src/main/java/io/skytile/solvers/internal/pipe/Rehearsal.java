package io.skytile.solvers.internal.pipe;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.ClusterRun;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.Upstream;
import io.skytile.tiling.internal.placement.BlockMap;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.fs.Path;

/**
 * Checks the steps whose inputs are not there yet. Each is prepared on files that do not exist, so
 * it gets through its options, its outputs and the other files that it reads.
 */
record Rehearsal(Run run) {
  /** Keeps a stand-in apart from a file that an earlier run has left under the real name. */
  private static final String ABSENT = ".not-yet-written";

  static InputFile standIn(Path file) {
    Path absent = Locations.child(Locations.child(file.getParent(), ABSENT), file.getName());
    return new InputFile(new FileEntry(absent, false, 1, 1, 1, BlockMap.local(1, 1)), "");
  }

  /** Takes stand-ins for what the stage before them gives. */
  void check(List<Stage> stages, Upstream given) throws IOException {
    Upstream images = given;
    // With --resume, the ledgers will tell which outputs are the pipeline's own.
    Run.Choices choices =
        new Run.Choices(
            true, run.overwrite() || run.resume() || ClusterRun.isLaterAttempt(run.conf()), false);
    for (Stage stage : stages) {
      for (Step step : stage.steps()) {
        String input = images.argument();
        String unnamed = stage.hiddenOutput(step, images.files().get(0).name());
        Step.Bound bound = step.bind(input, unnamed, true);
        Upstream upstream = images;
        try {
          StepException.naming(
              step.name(),
              () ->
                  run.prepareWithin(
                      bound.files(), choices, bound.settings(), upstream, bound.preparation()));
        } catch (BadInputException fault) {
          if (!fault.file().contains(ABSENT)
              && !isWrittenEarlier(fault.file(), given.files().get(0))) {
            throw fault;
          }
        }
        if (step.role().givesOne()) {
          String result = step.output().orElse(Objects.requireNonNullElse(unnamed, input));
          images = Upstream.of(result, List.of(standIn(Locations.resolve(result, run.conf()))));
        }
      }
    }
  }

  /** A step may also read the result of the one before it, as a reference or a mask. */
  private static boolean isWrittenEarlier(String file, InputFile result) {
    return file.endsWith(result.entry().name());
  }
}
