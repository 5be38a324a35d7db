package io.skytile.cli.resident;

import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import io.skytile.solvers.internal.engine.resident.ResidentOptions.Persist;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of the commands whose state stays on the executors. */
public final class ResidentFlags {
  /** After a command's own options in the help, and before the common ones. */
  private static final int ORDER = 900;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      order = ORDER,
      description = "The number of bundles (default: one a core, or more if memory is short).")
  private @Nullable Integer partitions;

  @Option(
      names = "--persist",
      paramLabel = "memory|disk",
      order = ORDER + 1,
      description = "Where bundles wait between tasks (default: memory, and disk once it is full).")
  private Persist persist = Persist.MEMORY;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "N",
      order = ORDER + 2,
      description =
          "Iterations between checkpoints, which go to the output's name plus .checkpoint"
              + " (default: every 30 seconds, or less often if they are slow).")
  private @Nullable Integer checkpointEvery;

  public ResidentOptions options(boolean resume, boolean overwrite) {
    return new ResidentOptions(
        positive("--partitions", partitions),
        persist,
        positive("--checkpoint-every", checkpointEvery),
        resume,
        overwrite);
  }

  private OptionalInt positive(String name, @Nullable Integer value) {
    if (value != null && value < 1) {
      throw new ParameterException(spec.commandLine(), name + " must be at least 1, not " + value);
    }
    return value == null ? OptionalInt.empty() : OptionalInt.of(value);
  }
}
