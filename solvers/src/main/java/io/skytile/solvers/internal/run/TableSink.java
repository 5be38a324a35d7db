package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.ChunkReader;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.HeaderColumns;
import io.skytile.formats.internal.table.TableFiles;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** One table of the rows of many inputs, in their order, which a later run can complete. */
public abstract class TableSink implements Sink {
  /**
   * The table to write.
   *
   * @param history what it records of its making
   */
  public record Target(
      Path path, TableFormat format, boolean overwrite, String history, HeaderColumns headers) {
    public Target(Path path, TableFormat format, boolean overwrite, String history) {
      this(path, format, overwrite, history, HeaderColumns.NONE);
    }
  }

  /** The room for the name of an ENVI data file, where its header was named. */
  private static final int FILE_NAME_MARGIN = 8;

  private final Configuration conf;
  private final Target target;
  private final Ledger ledger;
  private final boolean replaces;
  private final List<String> notes = new ArrayList<>();
  private @Nullable StagedOutput staged;

  /** Where the rows lie once the table has its name; null until it is sealed. */
  private @Nullable UnaryOperator<Chunk> placed;

  /**
   * Checks the output, and reads its ledger.
   *
   * @param stamps for each input, all that its rows depend on
   * @param read the files that must not be overwritten
   */
  protected TableSink(
      Configuration conf, Target target, RunPolicy policy, List<InputStamp> stamps, List<Path> read)
      throws IOException {
    this.conf = conf;
    this.target = target;
    // Rows that an earlier run laid out in another way cannot be taken over.
    String layout = target.headers().layout();
    List<InputStamp> laidOut = stamps.stream().map(stamp -> stamp.with(layout)).toList();
    this.ledger = Ledger.ofFile(conf, target.path(), policy, target.overwrite(), laidOut);
    this.replaces = ledger.overwrites() || ledger.ownsOutput();
    TableFiles.check(conf, target.path(), target.format(), replaces, read);
    checkUnlisted();
  }

  /** Without the header columns, which follow by themselves. */
  protected abstract List<Column> columns();

  /** The size of a column that holds the name of any of these inputs. */
  protected static int fileNameSize(List<InputFile> inputs) {
    return FILE_NAME_MARGIN
        + inputs.stream().mapToInt(input -> TableFormat.textSize(input.name())).max().orElse(0);
  }

  /** The work that gives an image's rows. It writes them with {@link #writer}. */
  protected abstract ImageWork<InputResult> work(TableParts table);

  /** The part of the table that a region's task writes, ready for the rows of its image. */
  public static TableParts.Writer writer(TableParts table, RegionInTask region) throws IOException {
    return region
        .scope()
        .keep(TableParts.Writer.class, () -> table.create(region.scope().configuration()))
        .of(region.source().info().metadata(), note -> region.files().note(List.of(note)));
  }

  /** The table follows its inputs, but a run over other files altogether is more likely a slip. */
  private void checkUnlisted() throws OutputException {
    List<String> gone = ledger.unlisted();
    if (gone.isEmpty()) {
      return;
    }
    String names = gone.get(0) + (gone.size() == 1 ? "" : " and " + (gone.size() - 1) + " more");
    if (!target.overwrite() && IntStream.range(0, ledger.inputs()).noneMatch(ledger::knows)) {
      throw new OutputException(
          ledger.outputName(),
          "it was made of other inputs: " + names,
          "Add --overwrite to replace it.");
    }
    notes.add("No longer among the inputs, and so left out: " + names + ".");
  }

  @Override
  public final Ledger ledger() {
    return ledger;
  }

  @Override
  public final String recipe() {
    return target.history();
  }

  /** The warnings about the table itself. */
  protected final List<String> notes() {
    return notes;
  }

  /** The rows of the finished inputs, in their order. */
  protected final List<Chunk> chunks() {
    return IntStream.range(0, ledger.inputs())
        .mapToObj(ledger::result)
        .flatMap(Optional::stream)
        .flatMap(result -> result.chunks().stream())
        .toList();
  }

  /** The images that a table holds, each with its number of rows. */
  public static List<Outcome.Frame> frames(Ledger ledger, List<InputFile> inputs) {
    List<Outcome.Frame> frames = new ArrayList<>();
    for (int input = 0; input < inputs.size(); input++) {
      InputResult result = ledger.result(input).orElse(InputResult.NOTHING);
      for (InputResult.Rows image : result.frames()) {
        frames.add(
            new Outcome.Frame(
                inputs.get(input).name(),
                image.index(),
                image.chunks().stream().mapToLong(Chunk::rows).sum(),
                result.details().stream()
                    .flatMap(detail -> FrameQuality.of(detail, image.index()).stream())
                    .findFirst()
                    .orElse(FrameQuality.UNKNOWN)));
      }
    }
    return frames;
  }

  protected final StagedOutput staged() {
    return Objects.requireNonNull(staged, "The run has not begun");
  }

  @Override
  public final ImageWork<InputResult> begin(LedgerRun run) throws IOException {
    staged = run.stage(file -> replaces);
    return work(TableParts.in(staged, target.format(), columns(), target.headers()));
  }

  /** If no input was good, the first cause is thrown. */
  @Override
  public void seal() throws IOException {
    ledger.requireAnyGood();
    TableParts table = TableParts.in(staged(), target.format(), columns(), target.headers());
    List<Chunk> chunks = chunks();
    long rows = chunks.stream().mapToLong(Chunk::rows).sum();
    ChunkReader reader = new ChunkReader(conf, table, staged().target());
    TableFiles.write(
        conf,
        staged(),
        table.format(),
        table.columns(),
        rows,
        recipe(),
        out -> reader.copy(chunks, out));
    OptionalLong start = table.firstRowOffset(rows, recipe());
    placed =
        start.isPresent() ? inOutput(chunks, reader, start.getAsLong()) : UnaryOperator.identity();
  }

  @Override
  public void commit(LedgerRun run) throws IOException {
    if (placed == null) {
      seal();
    }
    run.commit(recipe(), Objects.requireNonNull(placed));
  }

  /** The ledger points into the table from now on, so the rows are not kept twice. */
  private static UnaryOperator<Chunk> inOutput(List<Chunk> chunks, ChunkReader reader, long start) {
    Map<Chunk, Chunk> places = new IdentityHashMap<>();
    long offset = start;
    for (Chunk chunk : chunks) {
      places.put(chunk, new Chunk(Chunk.IN_OUTPUT, offset, reader.length(chunk), chunk.rows()));
      offset += reader.length(chunk);
    }
    return chunk -> Objects.requireNonNull(places.get(chunk));
  }
}
