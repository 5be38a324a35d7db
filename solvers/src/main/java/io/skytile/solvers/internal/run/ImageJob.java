package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Takes the planned images into a sink, and notes each finished input in the ledger.
 *
 * @param taskHeapBytes what the sink's work needs
 */
public record ImageJob(ImagePlan plan, Sink sink, long taskHeapBytes) implements Job {
  @Override
  public Workload workload() {
    return plan.workload(taskHeapBytes);
  }

  @Override
  public Optional<Outcome> finished() {
    return Outcomes.ifCurrent(sink.ledger(), sink.recipe(), this::outcome);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    Ledger ledger = sink.ledger();
    try (LedgerRun run = ledger.begin()) {
      plan.run(
          engine,
          sink.begin(run),
          new ImagePlan.Taker<>() {
            @Override
            public void accept(int input, List<InputResult> results, List<String> notes)
                throws IOException {
              ledger.finish(input, sink.complete(input, InputResult.joined(results, notes)));
            }

            @Override
            public void flush() throws IOException {
              run.flush();
            }
          });
      sink.commit(run);
    }
    return outcome();
  }

  @Override
  public List<ImageJob> frameJobs() {
    return List.of(this);
  }

  private Outcome outcome() {
    return Outcomes.of(sink.ledger(), sink.outcome().withEarlierWarnings(plan.notes()));
  }
}
