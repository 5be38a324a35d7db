package io.skytile.formats.internal.ledger;

import io.skytile.formats.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The record of one finished input.
 *
 * @param fault why it was skipped, if it was
 * @param unopened whether that fault kept the file from being opened at all
 */
record JournalEntry(
    InputStamp stamp, InputResult result, @Nullable BadInputException fault, boolean unopened) {
  JournalEntry withFiles(List<InputResult.Stored> files) {
    InputResult same = new InputResult(result.frames(), files, result.notes(), result.details());
    return new JournalEntry(stamp, same, fault, unopened);
  }
}
