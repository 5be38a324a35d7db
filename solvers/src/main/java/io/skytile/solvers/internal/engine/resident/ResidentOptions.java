package io.skytile.solvers.internal.engine.resident;

import java.util.OptionalInt;

/**
 * How a run keeps its state. None of this changes its result beyond rounding.
 *
 * @param partitions the number of partitions; if empty, it follows from the cores and the memory
 * @param checkpointEvery iterations between checkpoints; if empty, the clock decides
 * @param overwrite whether the checkpoint of an earlier run may be discarded
 */
public record ResidentOptions(
    OptionalInt partitions,
    Persist persist,
    OptionalInt checkpointEvery,
    boolean resume,
    boolean overwrite) {
  public static final ResidentOptions DEFAULTS =
      new ResidentOptions(OptionalInt.empty(), Persist.MEMORY, OptionalInt.empty(), false, false);

  /** Where partitions wait between tasks. */
  public enum Persist {
    /** On the heap as far as they fit, and the rest on disk. */
    MEMORY,
    DISK
  }

  public ResidentOptions withPartitions(int count) {
    return new ResidentOptions(OptionalInt.of(count), persist, checkpointEvery, resume, overwrite);
  }
}
