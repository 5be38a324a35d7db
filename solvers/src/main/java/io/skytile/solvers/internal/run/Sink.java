package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import java.io.IOException;

/**
 * Where a run's images end: in image files, or as the rows of a table. Making one writes nothing.
 */
public interface Sink {
  /** Which inputs the output holds already. */
  Ledger ledger();

  /** What the output depends on besides its inputs and settings. */
  default String recipe() {
    return "";
  }

  /** Stages the output, and returns what is to be done with each image. */
  ImageWork<InputResult> begin(LedgerRun run) throws IOException;

  /** Completes what one input gave, once all its images are done. Runs in the driver. */
  default InputResult complete(int input, InputResult images) throws IOException {
    return images;
  }

  /** Does the part of the commit that writes, ahead of it, for a run with several outputs. */
  default void seal() throws IOException {}

  /** Completes the output and gives it its name, once every input is finished or skipped. */
  void commit(LedgerRun run) throws IOException;

  /** Words what the output holds. */
  Outcome outcome();
}
