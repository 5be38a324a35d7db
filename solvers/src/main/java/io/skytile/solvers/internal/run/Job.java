package io.skytile.solvers.internal.run;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.List;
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

  /**
   * What the job does with each frame, one for each output; none if it gathers frames. A pipeline
   * joins them with those of other steps.
   */
  default List<ImageJob> frameJobs() {
    return List.of();
  }

  /**
   * This job with another in the place of its {@link #frameJobs}. A job that does something before
   * or after them goes on doing so.
   */
  default Job around(Job joined) throws IOException {
    return joined;
  }

  /** A job that has only something to say, such as a dry run. */
  static Job done(Outcome outcome) {
    return new Job() {
      @Override
      public Workload workload() {
        return new Workload(List.of(), 1, 0, 0);
      }

      @Override
      public Outcome run(TaskEngine engine) {
        return outcome;
      }

      @Override
      public Optional<Outcome> finished() {
        return Optional.of(outcome);
      }
    };
  }
}
