package io.skytile.formats.internal.output;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a task reports of one run of a result.
 *
 * @param receipt null if the run was the whole image, which the task then completed itself
 * @param output sent with the top run of an image that the driver must complete
 * @param skipped why the result's input could not be read
 */
public record Written(
    int result,
    @Nullable Receipt receipt,
    @Nullable ImageOutput output,
    @Nullable BadInputException skipped)
    implements Serializable {
  public static Written skipped(int result, BadInputException cause) {
    return new Written(result, null, null, cause);
  }

  /** What to tell the user of a skip: a fault of the input, or a type that the output refused. */
  public static IOException shown(BadInputException cause) {
    return cause.getCause() instanceof OutputException refusal ? refusal : cause;
  }
}
