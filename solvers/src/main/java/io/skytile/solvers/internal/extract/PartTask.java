package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.table.TableFiles;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.bulk.BulkTable;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Extracts batches of files, each into a catalogue of its own, for a caller that keeps the ledger.
 *
 * @param overwrite whether check images may replace files that skytile did not write
 */
public record PartTask(
    Configuration conf,
    ExtractSettings settings,
    @Nullable TileSize tile,
    TableFormat format,
    boolean overwrite,
    String history) {
  /** Sees what each input gave, and may take images out before the catalogue is written. */
  public interface Review {
    void accept(Ledger results) throws IOException;
  }

  public PartTask {
    // A part is one file, however many rows it has.
    conf = new Configuration(conf);
    conf.setLong(TableFiles.PARQUET_ROWS, Integer.MAX_VALUE);
  }

  public static void warmUp() {
    WarmUp.run();
  }

  /** The heap of one task. */
  public long heapBytes() {
    return new ExtractTasks(conf, settings, tile).heapBytes(Long.MAX_VALUE);
  }

  /** Writes no catalogue if the outcome has no frame. The review learns of bad inputs. */
  public Outcome run(JavaSparkContext spark, List<InputFile> inputs, Path output, Review review)
      throws IOException {
    ExtractTasks tasks = new ExtractTasks(conf, settings, tile);
    BulkTable.Target target = new BulkTable.Target(output, format, overwrite, history);
    BulkTable table =
        new BulkTable(
            conf, target, RunPolicy.plain(false), inputs, InputStamp.each(inputs, conf), List.of());
    Ledger ledger = table.ledger();
    // One task for each core: a second batch fills the gaps, and each task has its price.
    InputPlan plan = tasks.plan(table, inputs, spark.defaultParallelism());
    if (plan.splits().isEmpty()) {
      review.accept(ledger);
      return Outcome.of("", table.notes());
    }
    CheckFilesTask checkFiles = new CheckFilesTask(conf, settings, inputs, ledger, true);
    try (BulkTable.Writing writing = tasks.begin(table, inputs)) {
      tasks.run(spark, plan, writing, false);
      review.accept(ledger);
      Outcome outcome =
          ExtractTasks.outcome(
              table, inputs, checkFiles.publish(ExtractTasks.checkFolder(writing)));
      if (!outcome.frames().isEmpty()) {
        writing.commit();
      }
      return outcome;
    }
  }
}
