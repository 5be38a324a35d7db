package io.skytile.solvers.internal.watch;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.table.HeaderColumns;
import io.skytile.formats.internal.table.TableFiles;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.extract.CatalogueSink;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.FirstHeaders;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Extracts batches of files, each into a catalogue of its own, for a caller that keeps the ledger.
 *
 * @param overwrite whether check images may replace files that skytile did not write
 */
public record BatchExtraction(
    Configuration conf,
    ExtractSettings settings,
    @Nullable TileSize tile,
    TableFormat format,
    boolean overwrite,
    String history,
    List<String> headerKeys)
    implements BatchTask {

  public BatchExtraction {
    // A part is one file, however many rows it has.
    conf = new Configuration(conf);
    conf.setLong(TableFiles.PARQUET_ROWS, Integer.MAX_VALUE);
  }

  @Override
  public boolean passesOver(String file) {
    return settings.isCompanion(file);
  }

  @Override
  public List<String> companionsOf(String frame) {
    return List.copyOf(settings.maps().filesOf(frame));
  }

  @Override
  public long heapBytes() {
    return CatalogueSink.heapBytes(settings, tile, Long.MAX_VALUE);
  }

  @Override
  public Outcome run(TaskEngine engine, List<InputFile> inputs, Path output, Review review)
      throws IOException {
    HeaderColumns headers = HeaderColumns.of(headerKeys, new FirstHeaders(conf, inputs));
    TableSink.Target target = new TableSink.Target(output, format, overwrite, history, headers);
    CatalogueSink part =
        new CatalogueSink(conf, Chain.of(inputs), settings, tile, target, RunPolicy.plain(false)) {
          @Override
          protected boolean continues() {
            return true;
          }

          @Override
          public void commit(LedgerRun run) throws IOException {
            review.accept(inputs, ledger());
            if (!frames().isEmpty()) {
              super.commit(run);
            }
          }
        };
    // One task for each core: a second batch fills the gaps, and each task has its price.
    return part.job(engine.parallelism()).run(engine);
  }
}
