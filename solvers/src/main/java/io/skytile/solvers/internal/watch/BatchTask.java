package io.skytile.solvers.internal.watch;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Outcome;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Turns batches of files into tables, one for each, for a caller that keeps the ledger. */
public interface BatchTask {
  /** Sees what each input gave, and may take images out before the table is written. */
  interface Review {
    /** Takes the files in the order of the ledger, which may lack some that were left out. */
    void accept(List<InputFile> inputs, Ledger results) throws IOException;
  }

  TableFormat format();

  /** The heap of one task. */
  long heapBytes();

  /** Whether a file in the watched folder is no frame, but goes with one or is a result. */
  boolean passesOver(String file);

  /** The files that a frame waits for. */
  default List<String> companionsOf(String frame) {
    return List.of();
  }

  /**
   * Writes no table if the outcome has no frame. An input that is bad is known to the review, is
   * among the outcome's skipped ones, or is thrown if none is good.
   */
  Outcome run(TaskEngine engine, List<InputFile> inputs, Path output, Review review)
      throws IOException;
}
