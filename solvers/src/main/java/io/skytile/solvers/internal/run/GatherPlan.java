package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.encode.ImageEncoder.EncodedRun;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.Spreader;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Shared;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes a gathered image. Each task owns a region of the output, reads the windows that it needs
 * of the inputs, and is placed where most of those bytes lie. A ledger of its own notes each
 * finished region, whose parts a resumed run takes over.
 */
final class GatherPlan {
  /** Regions depend on the output alone, so that any engine can resume another's run. */
  private static final int ROW_STEP = 128;

  private static final int WANTED_REGIONS = 256;
  private static final long MOST_REGION_SAMPLES = 1 << 26;
  private static final long LEAST_REGION_SAMPLES = 1 << 17;

  private record Work(
      Gathering.Gathered image,
      Frames frames,
      List<String> planes,
      List<ImageOutput> outputs,
      @Nullable TileSize tile)
      implements Serializable {
    InputResult write(Window rows, TaskScope scope) throws IOException {
      OpenFiles files = new OpenFiles(scope.configuration());
      List<Receipt> receipts;
      try (files) {
        ImageSource source = image.open(rows, frame -> frames.open(frame, files));
        if (source instanceof Closeable holding) {
          files.closeWith(holding);
        }
        RegionInTask region =
            new RegionInTask(frames.recipes(), List.of(source), rows, files, scope);
        receipts = ImageWriter.write(region, planes, outputs, tile, null).receipts();
      }
      return InputResult.joined(List.of(asResult(receipts)), files.notes());
    }
  }

  private final Configuration conf;
  private final Gathering.Gathered image;
  private final Frames frames;
  private final List<ImageInfo> inputs;
  private final Map<String, FileEntry> files;
  private final Map<String, ImageResults> results;
  private final ImageResults main;
  private final List<Window> regions = new ArrayList<>();
  private final Ledger ledger;

  /**
   * @param files the inputs' files by their paths
   * @param stamps of all files that the image depends on
   * @param results by the keys of their planes; the image's own is empty, and comes first
   */
  GatherPlan(
      Run run,
      Gathering.Gathered image,
      Frames frames,
      List<ImageInfo> inputs,
      Map<String, FileEntry> files,
      List<InputStamp> stamps,
      Map<String, ImageResults> results)
      throws IOException {
    this.conf = run.conf();
    this.image = image;
    this.frames = frames;
    this.inputs = inputs;
    this.files = files;
    this.results = results;
    this.main = Objects.requireNonNull(results.get(""));
    ImageInfo info = image.info();
    long stepSamples = (long) ROW_STEP * info.width() * info.bands();
    long steps =
        Math.max(info.height() / ROW_STEP / WANTED_REGIONS, LEAST_REGION_SAMPLES / stepSamples);
    int rows = ROW_STEP * (int) Math.max(1, Math.min(steps, MOST_REGION_SAMPLES / stepSamples));
    // A region holds only while all inputs are the same, since each has a say in the grid.
    String all =
        Stream.of(
                stamps.stream().map(InputStamp::text),
                frames.recipes().stream().map(recipe -> recipe.origin().toString()),
                Stream.of(info.encoding().toString(), info.metadata().georeference().toString()),
                info.metadata().cards().stream())
            .flatMap(lines -> lines)
            .collect(Collectors.joining("\n"));
    String digest = UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.UTF_8)).toString();
    List<InputStamp> named = new ArrayList<>();
    for (int y = 0; y < info.height(); y += rows) {
      Window region = new Window(0, y, info.width(), Math.min(rows, info.height() - y));
      regions.add(region);
      named.add(new InputStamp("rows from " + y, region.area(), 0, digest));
    }
    RunPolicy policy =
        run.policy().in(run.resume() ? RunPolicy.Mode.RESUME_IF_SAME : RunPolicy.Mode.FRESH);
    Path notes = Locations.child(main.path().getParent(), main.path().getName() + ".regions");
    ledger = Ledger.ofFile(conf, notes, policy, false, named);
  }

  /** How many regions earlier runs had finished. */
  int resumed() {
    return ledger.resumed();
  }

  /**
   * Writes and commits all outputs, with a picture if it has a file. Returns the tasks' warnings.
   */
  List<String> write(
      TaskEngine engine, @Nullable TileSize tile, @Nullable SideFile plot, byte[] picture)
      throws IOException {
    try (LedgerRun progress = ledger.begin();
        LedgerRun commit = main.ledger().begin()) {
      Path parts = progress.stage(file -> false).scratch();
      List<ImageOutput> outputs = new ArrayList<>();
      for (Map.Entry<String, ImageResults> result : results.entrySet()) {
        outputs.add(output(result.getKey(), result.getValue(), commit, parts));
      }
      if (plot != null) {
        plot.stage(commit, picture);
      }
      List<Integer> pending = ledger.pending();
      List<Placed<Window>> tasks =
          pending.stream()
              .map(regions::get)
              .map(rows -> new Placed<>(rows, footprint(rows)))
              .toList();
      try (Shared<Work> work =
          engine.share(new Work(image, frames, List.copyOf(results.keySet()), outputs, tile))) {
        engine.run(
            tasks,
            (rows, scope) -> work.get().write(rows, scope),
            (task, written) -> {
              ledger.finish(pending.get(task), written);
              progress.flush();
            });
      }
      for (int output = 0; output < outputs.size(); output++) {
        List<Receipt> receipts = new ArrayList<>();
        for (int region = 0; region < regions.size(); region++) {
          receipts.add(receipt(ledger.result(region).orElseThrow(), output, regions.get(region)));
        }
        outputs.get(output).assemble(conf, receipts, spreader(engine, regions.size()));
      }
      commit.commit("");
      progress.discard();
    }
    return ledger.notes();
  }

  /** Shares the further passes of a cloud-optimised file among so many tasks at most. */
  private static Spreader spreader(TaskEngine engine, int most) {
    return new Spreader() {
      @Override
      public <R> List<R> spread(int items, Spreader.Share<R> share) throws IOException {
        return inTasks(engine, items, Math.min(items, most), share);
      }
    };
  }

  private static <R> List<R> inTasks(
      TaskEngine engine, long items, int tasks, Spreader.Share<R> share) throws IOException {
    return engine.collect(
        IntStream.range(0, tasks).mapToObj(task -> new Placed<>(task, Footprint.EMPTY)).toList(),
        (task, scope) ->
            share.apply(
                scope.configuration(),
                (int) (task * items / tasks),
                (int) ((task + 1) * items / tasks)));
  }

  private ImageOutput output(String plane, ImageResults file, LedgerRun commit, Path parts)
      throws IOException {
    ImageTarget target = file.target();
    ImageInfo info =
        plane.isEmpty() ? image.info() : Objects.requireNonNull(image.info().planes().get(plane));
    StagedOutput staged =
        plane.isEmpty()
            ? commit.stage(any -> target.overwrite())
            : commit.stageAlso(file.path(), target.overwrite());
    ImageSpec spec = ImageWriter.spec(info, target.compression(), target.command(), regions.size());
    return ImageOutput.create(file.name(), staged.result(), parts, spec).inParts();
  }

  /** Takes each input's rows to lie evenly in its share of its file. */
  private Footprint footprint(Window rows) {
    Map<String, List<Integer>> byFile = new HashMap<>();
    for (int frame = 0; frame < inputs.size(); frame++) {
      byFile
          .computeIfAbsent(frames.recipes().get(frame).origin().path(), path -> new ArrayList<>())
          .add(frame);
    }
    List<Footprint> all = new ArrayList<>();
    byFile.forEach(
        (path, chips) -> {
          FileEntry file = files.get(path);
          for (int chip = 0; file != null && chip < chips.size(); chip++) {
            Window box = image.needs(chips.get(chip), rows).orElse(null);
            if (box != null) {
              int height = inputs.get(chips.get(chip)).height();
              double rowBytes = (double) file.length() / chips.size() / height;
              long from = (long) (((double) chip * height + box.y()) * rowBytes);
              ByteRange range = new ByteRange(from, Math.max(1, (long) (box.height() * rowBytes)));
              all.add(file.blocks().footprint(List.of(range)));
            }
          }
        });
    return Footprint.sum(all);
  }

  /** For each output, its parts as chunks, and the index of its run as a detail. */
  private static InputResult asResult(List<Receipt> receipts) {
    List<InputResult.Rows> parts = new ArrayList<>();
    List<String> indexes = new ArrayList<>();
    for (Receipt receipt : receipts) {
      EncodedRun run = receipt.run();
      long each = run.bytes() / receipt.parts().size();
      parts.add(
          new InputResult.Rows(
              parts.size(),
              receipt.parts().stream().map(part -> new Chunk(part, 0, each, run.rows())).toList()));
      indexes.add(
          LongStream.concat(LongStream.of(run.bytes()), Arrays.stream(run.index()))
              .mapToObj(Long::toString)
              .collect(Collectors.joining(" ")));
    }
    return new InputResult(parts, List.of(), List.of(), indexes);
  }

  private static Receipt receipt(InputResult result, int output, Window rows) {
    long[] numbers =
        Arrays.stream(result.details().get(output).split(" ")).mapToLong(Long::parseLong).toArray();
    return new Receipt(
        new EncodedRun(
            rows.y(), rows.height(), numbers[0], Arrays.copyOfRange(numbers, 1, numbers.length)),
        result.frames().get(output).chunks().stream().map(Chunk::part).toList());
  }
}
