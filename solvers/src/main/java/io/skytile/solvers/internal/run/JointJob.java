package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.tiling.internal.placement.Workload;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Feeds several sinks in one pass over one chain. Each sink may take the images after any of its
 * operations, and keeps the ledger of its own output. An input that fails anywhere is left out of
 * all outputs.
 */
public record JointJob(List<Step> steps) implements Job {
  /** What a task holds of the results that several passes read. */
  private static final long KEPT_HEAP_BYTES = 96 << 20;

  /**
   * A job whose chain begins with those of the steps before it. It is never run on its own.
   *
   * @param name such as "step 2 (subtract)", for the faults of its operations; or empty
   * @param writes false where only its operations are wanted
   */
  public record Step(String name, ImageJob job, boolean writes) {
    /** How many operations its images have been through. */
    int depth() {
      return job.plan().chain().operations().size();
    }
  }

  /** Several outputs of one command. */
  public static JointJob of(List<ImageJob> jobs) {
    return new JointJob(jobs.stream().map(job -> new Step("", job, true)).toList());
  }

  @Override
  public List<ImageJob> frameJobs() {
    return steps.stream().map(Step::job).toList();
  }

  private List<Sink> sinks() {
    return steps.stream().filter(Step::writes).map(step -> step.job().sink()).toList();
  }

  private ImagePlan longest() {
    return steps.get(steps.size() - 1).job().plan();
  }

  @Override
  public Workload workload() {
    long heap = steps.stream().mapToLong(step -> step.job().taskHeapBytes()).max().orElseThrow();
    return steps.stream()
        .filter(Step::writes)
        .map(step -> step.job().plan().workload(heap + KEPT_HEAP_BYTES))
        .reduce((one, later) -> later.bytes() >= one.bytes() ? later : one)
        .orElseThrow();
  }

  @Override
  public Optional<Outcome> finished() {
    List<Optional<Outcome>> each =
        steps.stream().filter(Step::writes).map(step -> step.job().finished()).toList();
    return each.stream().allMatch(Optional::isPresent)
        ? Optional.of(Outcomes.inTurn(each.stream().map(Optional::orElseThrow).toList()))
        : Optional.empty();
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    List<Sink> sinks = sinks();
    Ledger joint = jointLedger();
    shareFaults(joint);
    ImagePlan plan = longest().unchained(joint);
    List<LedgerRun> runs = new ArrayList<>();
    try (Closeable unused = () -> Closing.all(runs)) {
      for (Sink sink : sinks) {
        runs.add(sink.ledger().begin());
      }
      plan.run(engine, work(runs), taker(sinks, runs));
      shareFaults(joint);
      // No output gets its name before all are whole.
      for (Sink sink : sinks) {
        sink.seal();
      }
      for (int i = 0; i < sinks.size(); i++) {
        sinks.get(i).commit(runs.get(i));
      }
    }
    return Outcomes.inTurn(
            sinks.stream().map(sink -> Outcomes.of(sink.ledger(), sink.outcome())).toList())
        .withEarlierWarnings(plan.notes());
  }

  /** An input is pending as long as any output lacks it. */
  private Ledger jointLedger() throws IOException {
    List<Ledger> written = sinks().stream().map(Sink::ledger).toList();
    Ledger joint = written.get(0).blank();
    for (int input : joint.pending()) {
      for (Step step : steps) {
        Optional<BadInputException> fault = step.job().sink().ledger().fault(input);
        if (fault.isPresent() && joint.isPending(input)) {
          joint.skip(input, StepFaults.in(step.name(), fault.get()));
        }
      }
      if (written.stream().noneMatch(ledger -> ledger.isPending(input))) {
        joint.finish(input, InputResult.NOTHING);
      }
    }
    return joint;
  }

  private void shareFaults(Ledger joint) throws IOException {
    for (Sink sink : sinks()) {
      for (int input : sink.ledger().pending()) {
        Optional<BadInputException> fault = joint.fault(input);
        if (fault.isPresent()) {
          sink.ledger().skip(input, StepFaults.in(steps.get(0).name(), fault.get()));
        }
      }
    }
  }

  private JointWork work(List<LedgerRun> runs) throws IOException {
    List<Operation> operations = longest().chain().operations();
    Iterator<LedgerRun> run = runs.iterator();
    List<JointWork.Part> parts = new ArrayList<>();
    int depth = 0;
    for (Step step : steps) {
      BitSet pending = new BitSet();
      Sink sink = step.job().sink();
      sink.ledger().pending().forEach(pending::set);
      parts.add(
          new JointWork.Part(
              step.name(),
              List.copyOf(operations.subList(depth, step.depth())),
              step.writes() ? sink.begin(run.next()) : null,
              step.writes() ? step.job().plan().needs().passes() : 0,
              pending));
      depth = step.depth();
    }
    return new JointWork(parts);
  }

  private static ImagePlan.Taker<List<InputResult>> taker(List<Sink> sinks, List<LedgerRun> runs) {
    return new ImagePlan.Taker<>() {
      @Override
      public void accept(int input, List<List<InputResult>> images, List<String> notes)
          throws IOException {
        for (int i = 0; i < sinks.size(); i++) {
          int place = i;
          Sink sink = sinks.get(place);
          if (sink.ledger().isPending(input)) {
            List<InputResult> own = images.stream().map(image -> image.get(place)).toList();
            sink.ledger().finish(input, sink.complete(input, InputResult.joined(own, notes)));
          }
        }
      }

      @Override
      public void flush() throws IOException {
        for (LedgerRun run : runs) {
          run.flush();
        }
      }
    };
  }
}
