package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import java.util.Arrays;

/** Names the step of a pipeline in which an input failed. */
public final class StepFaults {
  private static final String OPENING = "in step ";

  private StepFaults() {}

  /** Leaves a fault as it is if it names a step already, or if the step has no name. */
  public static BadInputException in(String step, BadInputException fault) {
    if (step.isEmpty() || fault.reason().startsWith(OPENING)) {
      return fault;
    }
    BadInputException named =
        new BadInputException(fault.file(), "in " + step + ", " + fault.reason(), fault.remedy());
    Arrays.stream(fault.getSuppressed()).forEach(named::addSuppressed);
    return named;
  }
}
