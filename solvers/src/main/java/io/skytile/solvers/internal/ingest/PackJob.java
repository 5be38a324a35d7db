package io.skytile.solvers.internal.ingest;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.Manifest.Slice;
import io.skytile.formats.internal.write.tileset.PackWriter;
import io.skytile.formats.internal.write.tileset.PieceStore;
import io.skytile.formats.internal.write.tileset.SetUpdate;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.TaskMeter;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.HostPacker;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Gathers small files into packs. A task takes about a block's worth of them from its host. */
final class PackJob implements Job {
  /** What a frame may gain in a pack: a block of header for its name. */
  private static final long FRAME_GROWTH_BYTES = 2880;

  private final Ingest ingest;
  private final List<ImageSplit> splits;

  PackJob(Ingest ingest) {
    this.ingest = ingest;
    List<Part> parts = new ArrayList<>();
    for (InputFile input : ingest.inputs()) {
      FileEntry file = input.entry();
      Footprint bytes = file.blocks().footprint(List.of(new ByteRange(0, file.length())));
      parts.add(
          new Part(
              parts.size(),
              file.path().toString(),
              input.selector(),
              ImageChoice.ALL,
              null,
              bytes));
    }
    // Grouped as if all were to do, so that a resumed run makes the packs of a clean one.
    this.splits =
        HostPacker.pack(
                parts, Part::footprint, ingest.blockSize() - FRAME_GROWTH_BYTES, FRAME_GROWTH_BYTES)
            .stream()
            .map(
                group ->
                    group.stream().filter(part -> ingest.ledger().isPending(part.input())).toList())
            .filter(group -> !group.isEmpty())
            .map(ImageSplit::new)
            .toList();
  }

  @Override
  public Workload workload() {
    return new Workload(
        splits.stream().map(ImageSplit::footprint).toList(), 1, Ingest.TASK_HEAP_BYTES, 0);
  }

  @Override
  public Optional<Outcome> finished() {
    return ingest.finished();
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    SetUpdate update = ingest.update();
    try (LedgerRun run = ingest.ledger().begin()) {
      StagedOutput staged = update.stage(run);
      Path batch = Locations.child(staged.result(), update.batch());
      staged.store().makeFolders(batch);
      int replicas =
          Cluster.of(update.folder(), ingest.conf()).map(Cluster::defaultReplicas).orElse(1);
      PieceStore store =
          new PieceStore(
              update.name(), staged.result(), staged.scratch(), ingest.blockSize(), replicas);
      Names names =
          new Names(update.batch(), ingest.names(), new HashSet<>(staged.store().list(batch)));
      SplitTasks.stream(
          spark,
          ingest.conf(),
          splits,
          new Task(store, spark.broadcast(names)),
          (split, packed) -> {
            record(packed);
            run.flush();
          });
      staged.store().deleteIfEmpty(batch);
      return ingest.outcome(ingest.commit(run, staged), List.of());
    }
  }

  private void record(Packed packed) throws IOException {
    for (Map.Entry<Integer, BadInputException> fault : packed.skipped().entrySet()) {
      ingest.ledger().skip(fault.getKey(), fault.getValue());
    }
    for (Frame frame : packed.frames()) {
      String pack = Objects.requireNonNull(frame.image().slice()).pack();
      List<Piece> own = packed.packs().stream().filter(piece -> piece.file().equals(pack)).toList();
      ingest
          .ledger()
          .finish(frame.input(), ImageRecords.of(null, frame.image(), own, frame.notes()));
    }
  }

  private record Frame(int input, Image image, List<String> notes) implements Serializable {}

  /** What a task did. */
  private record Packed(
      List<Frame> frames, List<Piece> packs, Map<Integer, BadInputException> skipped)
      implements Serializable {}

  /**
   * The names within the set.
   *
   * @param taken the packs that a killed run finished
   */
  private record Names(String batch, List<String> images, Set<String> taken)
      implements Serializable {
    String packPrefix(int firstInput) {
      StringBuilder prefix = new StringBuilder("pack-%06d-".formatted(firstInput));
      while (taken.stream().anyMatch(name -> name.startsWith(prefix.toString()))) {
        prefix.append("0-");
      }
      return batch + "/" + prefix;
    }
  }

  private record Task(PieceStore store, Broadcast<Names> names)
      implements SplitTasks.SplitFunction<Packed> {
    @Override
    public Packed apply(Iterator<PartReader> parts) throws IOException {
      Packed packed = new Packed(new ArrayList<>(), new ArrayList<>(), new TreeMap<>());
      PartReader first = parts.next();
      String prefix = names.value().packPrefix(first.part().input());
      try (PackWriter writer = new PackWriter(first.configuration(), store, prefix)) {
        add(first, writer, packed);
        while (parts.hasNext()) {
          add(parts.next(), writer, packed);
        }
        packed.packs().addAll(writer.finish());
      }
      return packed;
    }

    private void add(PartReader part, PackWriter writer, Packed packed) throws IOException {
      int input = part.part().input();
      String name = names.value().images().get(input);
      try {
        List<ImageInfo> images = part.images();
        Slice slice = writer.add(name, part.file(), images);
        List<Integer> hdus = images.stream().map(ImageInfo::index).toList();
        Image image =
            new Image(name, images.get(0).file(), part.file().format(), hdus, List.of(), slice);
        packed.frames().add(new Frame(input, image, part.notes()));
      } catch (BadInputException bad) {
        TaskMeter.noteSkipped(bad);
        packed.skipped().put(input, bad);
      }
    }
  }
}
