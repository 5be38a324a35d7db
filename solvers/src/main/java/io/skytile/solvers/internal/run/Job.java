package io.skytile.solvers.internal.run;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.Optional;

/**
 * A solver with its inputs planned and its output checked. Making one starts no engine and writes
 * nothing, so a bad request fails early and containers can be sized from the plan.
 */
public interface Job {
  Workload workload();

  /** Does the work. On failure no output is left. */
  Outcome run(TaskEngine engine) throws IOException;

  /** The outcome, if earlier runs have left nothing to do. The job then need not be run. */
  default Optional<Outcome> finished() {
    return Optional.empty();
  }
}
