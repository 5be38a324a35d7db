package io.skytile.solvers.internal.pipe;

import io.skytile.solvers.internal.run.ResultSettings;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One command of a pipeline, with its options as the user gave them. */
public interface Step {
  /** The command with its inputs and its output filled in. */
  record Bound(RunFiles files, ResultSettings settings, Run.Preparation preparation) {}

  /** Such as "step 2 (coadd)". */
  String name();

  StepRole role();

  /** The value of its --output, if it has one. */
  Optional<String> output();

  /** Whether its file holds other values than it computed, so that the next step must read it. */
  boolean isLossy();

  /**
   * Reads the options anew.
   *
   * @param input stands for what the step before gives, unless the step names its own inputs
   * @param output for a step that has none; else null
   * @param silent whether it is only being checked, and should print nothing
   */
  Bound bind(@Nullable String input, @Nullable String output, boolean silent) throws IOException;
}
