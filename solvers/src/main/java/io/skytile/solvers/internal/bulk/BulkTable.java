package io.skytile.solvers.internal.bulk;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.ChunkReader;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.TableFiles;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.SplitTasks;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;

/** One table of the rows of many inputs, in their order, which a later run can complete. */
public final class BulkTable {
  /**
   * The table to write.
   *
   * @param history what it records of its making
   */
  public record Target(Path path, TableFormat format, boolean overwrite, String history) {}

  private final Configuration conf;
  private final Target target;
  private final List<InputFile> inputs;
  private final Ledger ledger;
  private final boolean replaces;
  private final List<String> notes = new ArrayList<>();

  /** For each input, how many of its planned parts have not come back. */
  private final int[] outstanding;

  /**
   * Checks the output, and reads its ledger.
   *
   * @param stamps for each input, all that its rows depend on
   * @param alsoRead further files, which must not be overwritten
   */
  public BulkTable(
      Configuration conf,
      Target target,
      RunPolicy bulk,
      List<InputFile> inputs,
      List<InputStamp> stamps,
      List<Path> alsoRead)
      throws IOException {
    this.conf = conf;
    this.target = target;
    this.inputs = inputs;
    this.outstanding = new int[inputs.size()];
    this.ledger = Ledger.ofFile(conf, target.path(), bulk, target.overwrite(), stamps);
    this.replaces = ledger.overwrites() || ledger.ownsOutput();
    List<Path> read =
        Stream.concat(inputs.stream().map(input -> input.entry().path()), alsoRead.stream())
            .toList();
    TableFiles.check(conf, target.path(), target.format(), replaces, read);
    checkUnlisted();
  }

  /** The table follows its inputs, but a run over other files altogether is more likely a slip. */
  private void checkUnlisted() throws OutputException {
    List<String> gone = ledger.unlisted();
    if (gone.isEmpty()) {
      return;
    }
    String names = gone.get(0) + (gone.size() == 1 ? "" : " and " + (gone.size() - 1) + " more");
    if (!target.overwrite() && IntStream.range(0, inputs.size()).noneMatch(ledger::knows)) {
      throw new OutputException(
          ledger.outputName(),
          "it was made of other inputs: " + names,
          "Add --overwrite to replace it.");
    }
    notes.add("No longer among the inputs, and so left out: " + names + ".");
  }

  public Ledger ledger() {
    return ledger;
  }

  /** Plans the inputs that are not finished, with small files in about so many packs. */
  public InputPlan plan(ImageChoice choice, long wholeBytes, int haloRows, int packs)
      throws IOException {
    InputPlan plan =
        new SplitPlanner(conf, choice, wholeBytes)
            .addAll(inputs, ledger::isPending, ledger::skip)
            .finish(packs);
    plan.splits().forEach(split -> split.parts().forEach(part -> outstanding[part.input()]++));
    for (int input = 0; input < inputs.size(); input++) {
      if (outstanding[input] == 0) {
        // All its images are masks or weights, unless the ledger has it already.
        ledger.finish(input, InputResult.NOTHING);
      }
      inputs.get(input).haloNote(haloRows).ifPresent(notes::add);
    }
    notes.addAll(plan.notes());
    return plan;
  }

  /** The warnings from planning. */
  public List<String> notes() {
    return notes;
  }

  /** The rows of the finished inputs, in their order. */
  public List<Chunk> chunks() {
    return IntStream.range(0, inputs.size())
        .mapToObj(ledger::result)
        .flatMap(Optional::stream)
        .flatMap(result -> result.chunks().stream())
        .toList();
  }

  /** The job's outcome, if a finished run left nothing to do. */
  public Optional<Outcome> ifCurrent(Supplier<Outcome> outcome) {
    return Outcomes.ifCurrent(ledger, target.history(), outcome);
  }

  /** Locks the output, and makes the folder for parts. */
  public Writing begin(List<Column> columns) throws IOException {
    LedgerRun run = ledger.begin();
    try {
      return new Writing(run, run.stage(file -> replaces), columns);
    } catch (IOException failure) {
      try (run) {
        throw failure;
      }
    }
  }

  /** A run that writes the table. Closing it without a commit leaves no output. Thread-safe. */
  public final class Writing implements Closeable {
    private final LedgerRun run;
    private final StagedOutput staged;
    private final TableParts table;
    private final Harvest unfinished = new Harvest();

    private Writing(LedgerRun run, StagedOutput staged, List<Column> columns) {
      this.run = run;
      this.staged = staged;
      this.table = TableParts.in(staged, target.format(), columns);
    }

    /** What tasks write to. */
    public TableParts table() {
      return table;
    }

    public StagedOutput staged() {
      return staged;
    }

    /** Runs a task for each split, and records inputs as they are finished. */
    public void harvest(
        JavaSparkContext spark, List<ImageSplit> splits, SplitTasks.SplitFunction<Harvest> task)
        throws IOException {
      SplitTasks.stream(
          spark, conf, splits, task, (split, harvest) -> add(harvest, List.of(splits.get(split))));
    }

    /** Takes what became of some planned splits. */
    public synchronized void add(Harvest harvest, List<ImageSplit> splits) throws IOException {
      for (Map.Entry<Integer, BadInputException> fault : harvest.faults().entrySet()) {
        ledger.skip(fault.getKey(), fault.getValue());
      }
      unfinished.addAll(harvest);
      for (ImageSplit split : splits) {
        for (Part part : split.parts()) {
          if (--outstanding[part.input()] == 0) {
            ledger.finish(part.input(), unfinished.take(part.input()));
          }
        }
      }
      run.flush();
    }

    /** Writes the table, and gives it its name. If no input was good, the first cause is thrown. */
    public void commit() throws IOException {
      ledger.requireAnyGood();
      List<Chunk> chunks = chunks();
      long rows = chunks.stream().mapToLong(Chunk::rows).sum();
      ChunkReader reader = new ChunkReader(conf, table, staged.target());
      TableFiles.write(
          conf,
          staged,
          table.format(),
          table.columns(),
          rows,
          target.history(),
          out -> reader.copy(chunks, out));
      OptionalLong start = table.firstRowOffset(rows, target.history());
      run.commit(
          target.history(),
          start.isPresent()
              ? inOutput(chunks, reader, start.getAsLong())
              : UnaryOperator.identity());
    }

    /** The ledger points into the table from now on, so the rows are not kept twice. */
    private UnaryOperator<Chunk> inOutput(List<Chunk> chunks, ChunkReader reader, long start) {
      Map<Chunk, Chunk> places = new IdentityHashMap<>();
      long offset = start;
      for (Chunk chunk : chunks) {
        places.put(chunk, new Chunk(Chunk.IN_OUTPUT, offset, reader.length(chunk), chunk.rows()));
        offset += reader.length(chunk);
      }
      return chunk -> Objects.requireNonNull(places.get(chunk));
    }

    @Override
    public void close() throws IOException {
      run.close();
    }
  }
}
