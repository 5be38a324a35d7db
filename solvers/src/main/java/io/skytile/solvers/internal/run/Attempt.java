package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.engine.TaskScope;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a task made of one input, or why that input is bad. It serves jobs whose tasks do not follow
 * an {@link ImagePlan}, such as those that write several inputs into one file.
 */
public record Attempt<R>(int input, @Nullable R result, @Nullable BadInputException fault)
    implements Serializable {
  /** The work on an input. Its files close when it ends. */
  public interface Work<R> {
    R apply(OpenFiles files) throws IOException;
  }

  /** Does the work now. Only a bad input is caught; any other failure ends the task. */
  public static <R> Attempt<R> of(int input, TaskScope scope, Work<R> work) throws IOException {
    try (OpenFiles files = new OpenFiles(scope.configuration())) {
      return new Attempt<>(input, work.apply(files), null);
    } catch (BadInputException bad) {
      return new Attempt<>(input, null, bad);
    }
  }

  /** In the driver: the result, or nothing once the ledger has skipped the input. */
  public Optional<R> orSkip(Ledger ledger) throws IOException {
    if (fault != null) {
      ledger.skip(input, fault);
    }
    return Optional.ofNullable(result);
  }
}
