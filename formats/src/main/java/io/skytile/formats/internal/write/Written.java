package io.skytile.formats.internal.write;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.ledger.InputResult;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a task reports of one run of a result.
 *
 * @param receipt null if the run was the whole image, which the task then completed itself
 * @param output sent with the top run of an image that the driver must complete
 * @param skipped why the result's input could not be read
 * @param files those of an image that the task completed
 * @param notes what its readers passed over or found amiss
 */
public record Written(
    int result,
    @Nullable Receipt receipt,
    @Nullable ImageOutput output,
    @Nullable BadInputException skipped,
    List<InputResult.Stored> files,
    List<String> notes)
    implements Serializable {
  public static Written skipped(int result, BadInputException cause) {
    return new Written(result, null, null, cause, List.of(), List.of());
  }

  public Written withNotes(List<String> found) {
    return new Written(result, receipt, output, skipped, files, found);
  }
}
