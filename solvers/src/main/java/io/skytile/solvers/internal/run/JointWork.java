package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.solvers.internal.ops.Operation;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes one image through the steps of a {@link JointJob}, and gives a result for each sink. */
record JointWork(List<Part> parts) implements ImageWork<List<InputResult>> {
  /**
   * One step.
   *
   * @param sink null if the step writes nothing
   * @param passes how often the sink goes over an image
   * @param pending the inputs that its output lacks
   */
  record Part(
      String name,
      List<Operation> operations,
      @Nullable ImageWork<InputResult> sink,
      int passes,
      BitSet pending)
      implements Serializable {}

  /** All surveys come first, so that most faults are found before anything is written. */
  @Override
  public List<InputResult> apply(Regions stored) throws IOException {
    List<Regions> images = new ArrayList<>();
    Regions image = stored;
    for (int step = 0; step < parts.size(); step++) {
      Part part = parts.get(step);
      try {
        for (Operation operation : part.operations()) {
          image = image.then(operation);
        }
        List<Operation> own = part.operations();
        if (!own.isEmpty()
            && !own.get(own.size() - 1).keepsItsResult()
            && readsOfResult(step) > 1) {
          image = image.then(new Keep(part.name()));
        }
      } catch (BadInputException fault) {
        throw StepFaults.in(part.name(), fault);
      }
      images.add(image);
    }
    List<InputResult> results = new ArrayList<>();
    for (int step = 0; step < parts.size(); step++) {
      Part part = parts.get(step);
      ImageWork<InputResult> sink = part.sink();
      if (sink != null) {
        try {
          boolean wanted = part.pending().get(stored.input());
          results.add(wanted ? sink.apply(images.get(step)) : InputResult.NOTHING);
        } catch (BadInputException fault) {
          throw StepFaults.in(part.name(), fault);
        }
      }
    }
    return results;
  }

  /** By the sinks that take it, and by the next operations. */
  private int readsOfResult(int step) {
    int reads = parts.get(step).passes();
    for (int next = step + 1; next < parts.size(); next++) {
      List<Operation> operations = parts.get(next).operations();
      if (!operations.isEmpty()) {
        // An operation may hand on the very pixels that it was given, so all later reads count.
        return reads
            + operations.stream().mapToInt(Operation::surveyPasses).sum()
            + Math.max(1, readsOfResult(next));
      }
      reads += parts.get(next).passes();
    }
    return reads;
  }

  @Override
  public int atOnce() {
    return parts.stream()
        .map(Part::sink)
        .filter(Objects::nonNull)
        .mapToInt(ImageWork::atOnce)
        .min()
        .orElseThrow();
  }
}
