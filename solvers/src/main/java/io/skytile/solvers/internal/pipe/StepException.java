package io.skytile.solvers.internal.pipe;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.solvers.internal.run.StepFaults;
import java.io.IOException;

/** An output of a pipeline's step that cannot be written. */
final class StepException extends IOException {
  private static final long serialVersionUID = 1;

  private StepException(String step, OutputException cause) {
    super(step + ": " + cause.getMessage(), cause);
  }

  /** Some work of a step. */
  interface Work<T> {
    T get() throws IOException;
  }

  /** Does the work, and names the step in its errors. */
  static <T> T naming(String step, Work<T> work) throws IOException {
    try {
      return work.get();
    } catch (BadInputException fault) {
      throw StepFaults.in(step, fault);
    } catch (OutputException refused) {
      throw step.isEmpty() ? refused : new StepException(step, refused);
    }
  }
}
