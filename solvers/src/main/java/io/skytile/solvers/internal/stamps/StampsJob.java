package io.skytile.solvers.internal.stamps;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Attempt;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.stamps.CubeOutput.PartWriter;
import io.skytile.solvers.internal.stamps.Origins.Origin;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Cuts stamps in the catalogue's order: each task takes a run of rows and writes its planes. */
public final class StampsJob implements Job {
  private static final long RUN_BYTES = 32 << 20;

  /** A run of this many stamps ends where the frame changes, so that its reads stay on one host. */
  private static final int MIN_RUN_STAMPS = 256;

  /**
   * One task's part of the cube and the stamps that went into it, or the inputs that it found bad.
   */
  private record Written(String part, List<Origin> origins, List<Attempt<?>> failed)
      implements Serializable {}

  private final StampsRequest request;
  private final List<InputFile> inputs;
  private final Set<String> notes = new LinkedHashSet<>();
  private final Catalog catalog;
  private final List<Frame> frames = new ArrayList<>();
  private final Ledger ledger;
  private final Set<String> planNotes = new LinkedHashSet<>();
  private List<Placed<List<Cut>>> tasks = List.of();

  /** Reads the catalogue and the headers, and checks the output. */
  public StampsJob(Configuration conf, StampsRequest request) throws IOException {

    this.request = request;
    inputs = request.inputs();
    List<Path> read = new ArrayList<>(List.of(request.catalog()));
    inputs.forEach(input -> read.add(input.entry().path()));
    CubeOutput.check(conf, request.output(), request.overwrite(), read);

    ledger =
        Ledger.ofFile(
            conf,
            request.output(),
            request.policy(),
            request.overwrite(),
            InputStamp.each(inputs, conf));
    catalog = Catalog.read(request.catalog(), conf, request.columns());
    Set<String> seen = new HashSet<>();
    InParallel.read(
        InParallel.positions(inputs),
        input -> Frame.list(input, inputs.get(input), conf),
        (input, file) -> {
          for (Frame frame : file.frames()) {
            if (seen.add(inputs.get(input).name() + "[" + frame.hdu() + "]")) {
              frames.add(frame);
            }
          }
          notes.addAll(file.notes());
        },
        this::skip);
    plan();
  }

  /** Where rows do not say which image they are of, they might be of the skipped one. */
  private void skip(int input, BadInputException fault) throws IOException {
    if (catalog.hasPixels()
        && !catalog.hasSky()
        && catalog.rows().stream().limit(1).anyMatch(row -> row.file().isEmpty())) {
      throw fault;
    }
    ledger.skip(input, fault);
  }

  private void plan() throws IOException {
    ledger.requireAnyGood();
    frames.removeIf(frame -> ledger.fault(frame.input()).isPresent());
    List<BadInputException> skipped = ledger.faults();
    planNotes.clear();
    List<Cut> cuts;
    try {
      cuts =
          new CutPlanner(catalog, frames, request.size(), planNotes::add, skipped.isEmpty()).plan();
    } catch (BadInputException noStamp) {
      skipped.forEach(noStamp::addSuppressed);
      throw noStamp;
    }
    List<List<Cut>> runs = request.stack() ? List.of(spread(cuts)) : runs(cuts);
    tasks = runs.stream().map(this::place).toList();
  }

  private long stampBytes() {
    return (long) request.size().width() * request.size().height() * Float.BYTES;
  }

  private int stampsInRun() {
    return (int) Math.max(1, RUN_BYTES / stampBytes());
  }

  private List<List<Cut>> runs(List<Cut> cuts) {
    List<List<Cut>> all = new ArrayList<>();
    List<Cut> run = new ArrayList<>();
    for (Cut cut : cuts) {
      if (run.size() == stampsInRun()
          || (run.size() >= MIN_RUN_STAMPS
              && !run.get(run.size() - 1).frame().equals(cut.frame()))) {
        all.add(run);
        run = new ArrayList<>();
      }
      run.add(cut);
    }
    all.add(run);
    return all;
  }

  /** A median needs all its stars in one task, so of very many it takes an even sample. */
  private List<Cut> spread(List<Cut> stars) {
    int count = Math.min(stars.size(), stampsInRun());
    if (count < stars.size()) {
      planNotes.add(
          "The stack takes an even sample of " + count + " of " + stars.size() + " stars.");
    }
    return IntStream.range(0, count)
        .mapToObj(i -> stars.get((int) ((long) i * stars.size() / count)))
        .toList();
  }

  /** Goes to the hosts of about those rows of its first frame's file that the run needs. */
  private Placed<List<Cut>> place(List<Cut> run) {
    Frame frame = run.get(0).frame();
    DoubleSummaryStatistics shares =
        run.stream()
            .filter(cut -> cut.frame().equals(frame))
            .mapToDouble(cut -> Math.max(0, Math.min(1, cut.y() / frame.height())))
            .summaryStatistics();
    FileEntry file = inputs.get(frame.input()).entry();
    long from = (long) (shares.getMin() * (file.length() - 1));
    long to = (long) (shares.getMax() * (file.length() - 1)) + 1;
    return new Placed<>(run, file.blocks().footprint(List.of(new ByteRange(from, to - from))));
  }

  @Override
  public Workload workload() {
    long heap =
        2 * Math.max(RUN_BYTES, stampBytes()) + Float.BYTES * (long) StampCutter.MAX_STRIP_PIXELS;
    return new Workload(tasks.stream().map(Placed::footprint).toList(), 1, heap, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    TileSize size = request.size();
    boolean stack = request.stack();
    try (LedgerRun output = ledger.begin()) {
      CubeOutput cube = new CubeOutput(output, request.overwrite());
      List<Written> written = cut(engine, cube.parts());
      // A frame's stamps may lie in several runs, so all are cut again without it.
      while (skipBad(written)) {
        plan();
        written = cut(engine, cube.parts());
      }
      List<Origin> origins = written.stream().flatMap(run -> run.origins().stream()).toList();
      cube.join(
          stack
              ? List.of(size.height(), size.width())
              : List.of(origins.size(), size.height(), size.width()),
          metadata(origins),
          written.stream().map(Written::part).toList(),
          out -> Origins.write(origins, size, out));
      output.commit("");
      return outcome(origins);
    }
  }

  private List<Written> cut(TaskEngine engine, CubeOutput.Parts parts) throws IOException {
    TileSize size = request.size();
    boolean stack = request.stack();
    StampCutter cutter = new StampCutter(size, request.subtractSky());
    String table = ByteSources.displayName(request.catalog());
    return engine.collect(
        tasks,
        (run, scope) -> {
          List<Stamp> stamps = new ArrayList<>();
          List<Attempt<?>> failed = new ArrayList<>();
          for (Attempt<List<Stamp>> frame : cutter.cut(run, scope)) {
            if (frame.result() == null) {
              failed.add(frame);
            } else {
              stamps.addAll(frame.result());
            }
          }
          if (!failed.isEmpty()) {
            return new Written("", List.of(), failed);
          }
          stamps.sort(Comparator.comparingInt(stamp -> stamp.cut().row()));
          try (PartWriter out = parts.create(scope.configuration())) {
            return stack ? writeStack(stamps, size, table, out) : write(stamps, out);
          }
        });
  }

  /** Returns whether there was any. */
  private boolean skipBad(List<Written> written) throws IOException {
    List<Attempt<?>> failed = written.stream().flatMap(run -> run.failed().stream()).toList();
    for (Attempt<?> frame : failed) {
      skip(frame.input(), Objects.requireNonNull(frame.fault()));
    }
    return !failed.isEmpty();
  }

  private static Written write(List<Stamp> stamps, PartWriter out) throws IOException {
    for (Stamp stamp : stamps) {
      out.write(stamp.pixels());
    }
    return written(stamps, out);
  }

  private static Written writeStack(
      List<Stamp> stars, TileSize size, String catalog, PartWriter out) throws IOException {
    PsfStack stack = new PsfStack(size);
    List<Stamp> used = new ArrayList<>();
    for (Stamp star : stars) {
      if (stack.add(star)) {
        used.add(star);
      }
    }
    if (used.isEmpty()) {
      throw new BadInputException(
          catalog,
          "each of its stars crosses an edge, has missing pixels or has no flux",
          "Choose other stars, or a smaller --size.");
    }
    out.write(stack.psf());
    return written(used, out);
  }

  private static Written written(List<Stamp> stamps, PartWriter out) {
    return new Written(
        out.name(),
        stamps.stream().map(stamp -> new Origin(stamp.cut(), stamp.facts())).toList(),
        List.of());
  }

  private Metadata metadata(List<Origin> origins) {
    List<String> units =
        origins.stream().map(origin -> origin.cut().frame().unit()).distinct().toList();
    String unit = units.size() == 1 && !request.stack() ? units.get(0) : "";
    return Metadata.NONE.withUnit(unit).withHistory(request.commandLine());
  }

  private Outcome outcome(List<Origin> origins) {
    long padded = flagged(origins, Stamp.PADDED);
    long notFinite = flagged(origins, Stamp.NOT_FINITE);
    String stamps = Listing.counted(origins.size(), "stamp");
    String shape = request.size().width() + "x" + request.size().height();
    String output = ByteSources.displayName(request.output());
    String summary =
        request.stack()
            ? "Stacked %s of %s into %s; %d flagged or without flux were left out"
                .formatted(stamps, shape, output, tasks.get(0).input().size() - origins.size())
            : "Cut %s of %s into %s; %d padded at an edge, %d with missing pixels"
                .formatted(stamps, shape, output, padded, notFinite);
    Map<String, Object> figures =
        Map.of(
            "catalogRows",
            catalog.rows().size(),
            "stamps",
            origins.size(),
            "paddedStamps",
            padded,
            "stampsWithMissingPixels",
            notFinite);
    return new Outcome(
        summary,
        Stream.concat(notes.stream(), planNotes.stream()).toList(),
        ledger.faults().stream().map(Outcome.Skipped::of).toList(),
        figures);
  }

  private static long flagged(List<Origin> origins, int flag) {
    return origins.stream().filter(origin -> (origin.facts().flags() & flag) != 0).count();
  }
}
