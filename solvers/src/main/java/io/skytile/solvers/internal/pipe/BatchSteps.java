package io.skytile.solvers.internal.pipe;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.table.TableFiles;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.Sink;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.solvers.internal.run.Upstream;
import io.skytile.solvers.internal.watch.BatchTask;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/** Takes each batch of arriving frames through steps that end in a table. */
public final class BatchSteps implements BatchTask {
  /** Calibration, a kept frame, and a subtraction or an extraction. */
  private static final long TASK_HEAP_BYTES = 512 << 20;

  /** The steps, with the last one's table under a given name. */
  public interface Steps {
    List<Step> writing(String table);
  }

  private final Run run;
  private final String folder;
  private final Steps steps;
  private final TableFormat format;
  private final HiddenFolder unwritten;
  private final List<String> imageFolders = new ArrayList<>();

  /**
   * Checks every step.
   *
   * @param folder where the frames arrive
   * @param parts where the tables go
   */
  public BatchSteps(Run run, String folder, Steps steps, PartFolder parts, TableFormat format)
      throws IOException {
    this.run = run;
    this.folder = folder;
    this.steps = steps;
    this.format = format;
    // A part is one file, however many rows it has.
    run.conf().setLong(TableFiles.PARQUET_ROWS, Integer.MAX_VALUE);
    unwritten = new HiddenFolder(run.conf(), HiddenFolder.argument(parts.path()), false);
    List<Step> all = steps.writing(unwritten.prefix() + "part." + format.extension());
    InputFile frame =
        Rehearsal.standIn(Locations.child(Locations.resolve(folder, run.conf()), "frame.fits"));
    new Rehearsal(run).check(Stage.of(all, unwritten), Upstream.batch(folder, List.of(frame)));
    for (Step step : all) {
      Optional<String> output = step.role().givesImages() ? step.output() : Optional.empty();
      if (output.isPresent()) {
        addImageFolder(output.get(), run.overwrite() || parts.continues());
      }
    }
  }

  /** A frame that is sent again replaces its image, so the folder must be this job's own. */
  private void addImageFolder(String output, boolean mayHoldFiles) throws IOException {
    Path path = Locations.resolve(output, run.conf());
    OutputStore store = OutputStore.of(run.conf(), path);
    if (!output.endsWith("/")) {
      throw new OutputException(
          output, "one file cannot hold all frames that arrive", "End its name in /.");
    }
    if (!mayHoldFiles
        && store.kind(path) == OutputStore.Kind.FOLDER
        && !store.list(path).isEmpty()) {
      throw new OutputException(
          output,
          "it holds files, which arriving frames could replace",
          "Choose another folder, or add --overwrite.");
    }
    imageFolders.add(ByteSources.displayName(path) + "/");
  }

  @Override
  public TableFormat format() {
    return format;
  }

  @Override
  public long heapBytes() {
    return TASK_HEAP_BYTES;
  }

  @Override
  public boolean passesOver(String file) {
    return imageFolders.stream().anyMatch(file::startsWith);
  }

  @Override
  public Outcome run(TaskEngine engine, List<InputFile> inputs, Path output, Review review)
      throws IOException {
    Stage stage = Stage.of(steps.writing(HiddenFolder.argument(output)), unwritten).get(0);
    return stage
        .prepare(
            run,
            new Run.Choices(false, true, false),
            Upstream.batch(folder, inputs),
            table ->
                new ImageJob(
                    table.plan(),
                    new Reviewed(table.sink(), table.plan().chain().inputs().firsts(), review),
                    table.taskHeapBytes()))
        .run()
        .run(engine);
  }

  /** A table that is written only after the review, and only if an image is left. */
  private record Reviewed(Sink table, List<InputFile> inputs, Review review) implements Sink {
    @Override
    public Ledger ledger() {
      return table.ledger();
    }

    @Override
    public ImageWork<InputResult> begin(LedgerRun run) throws IOException {
      return table.begin(run);
    }

    @Override
    public InputResult complete(int input, InputResult images) throws IOException {
      return table.complete(input, images);
    }

    @Override
    public void commit(LedgerRun run) throws IOException {
      review.accept(inputs, ledger());
      if (!TableSink.frames(ledger(), inputs).isEmpty()) {
        table.commit(run);
      }
    }

    @Override
    public Outcome outcome() {
      return new Outcome(
          "", table.outcome().warnings(), List.of(), Map.of(), TableSink.frames(ledger(), inputs));
    }
  }
}
