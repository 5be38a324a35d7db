package io.skytile.solvers.internal.ingest;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ImageInfo;
import io.skytile.formats.internal.input.FileEntry;
import io.skytile.formats.internal.input.ImageChoice;
import io.skytile.formats.internal.input.ImageSplit;
import io.skytile.formats.internal.input.InputFile;
import io.skytile.formats.internal.input.Locations;
import io.skytile.formats.internal.input.Part;
import io.skytile.formats.internal.input.PartReader;
import io.skytile.formats.internal.output.StagedOutput;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.Manifest.Slice;
import io.skytile.formats.internal.tileset.PackWriter;
import io.skytile.formats.internal.tileset.PieceStore;
import io.skytile.formats.internal.tileset.SetUpdate;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.tiling.internal.ByteRange;
import io.skytile.tiling.internal.Footprint;
import io.skytile.tiling.internal.HostPacker;
import io.skytile.tiling.internal.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;

/** Bundles small files into packs. A task takes about a block's worth of them from its host. */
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
    this.splits =
        HostPacker.pack(
                parts, Part::footprint, ingest.blockSize() - FRAME_GROWTH_BYTES, FRAME_GROWTH_BYTES)
            .stream()
            .map(ImageSplit::new)
            .toList();
  }

  @Override
  public Workload workload() {
    return new Workload(
        splits.stream().map(ImageSplit::footprint).toList(), 1, Ingest.TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(JavaSparkContext spark) throws IOException {
    SetUpdate update = ingest.update();
    try (StagedOutput staged = update.begin()) {
      staged.store().makeFolders(Locations.child(staged.result(), update.batch()));
      int replicas =
          Cluster.of(update.folder(), ingest.conf()).map(Cluster::defaultReplicas).orElse(1);
      PieceStore store =
          new PieceStore(
              update.name(), staged.result(), staged.scratch(), ingest.blockSize(), replicas);
      Task task = new Task(store, update.batch(), ingest.names());
      Packed all = new Packed();
      new SplitTasks(spark, ingest.conf(), splits).mapSplits(task).collect().forEach(all::add);
      ingest.requireSome(all.skipped());
      Manifest manifest =
          update.commit(staged, null, List.copyOf(all.images().values()), all.packs());
      return ingest.outcome(manifest, all.skipped(), all.notes());
    }
  }

  /** What some tasks did; the maps are by input. */
  private record Packed(
      Map<Integer, Image> images,
      List<Piece> packs,
      Map<Integer, BadInputException> skipped,
      Set<String> notes)
      implements Serializable {
    Packed() {
      this(new TreeMap<>(), new ArrayList<>(), new TreeMap<>(), new LinkedHashSet<>());
    }

    void add(Packed other) {
      images.putAll(other.images);
      packs.addAll(other.packs);
      skipped.putAll(other.skipped);
      notes.addAll(other.notes);
    }
  }

  private record Task(PieceStore store, String batch, List<String> names)
      implements SplitTasks.SplitFunction<Packed> {
    @Override
    public Packed apply(Iterator<PartReader> parts) throws IOException {
      Packed packed = new Packed();
      PartReader first = parts.next();
      String prefix = "%s/pack-%06d-".formatted(batch, first.part().input());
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
      String name = names.get(input);
      try {
        List<ImageInfo> images = part.images();
        Slice slice = writer.add(name, part.file(), images);
        List<Integer> hdus = images.stream().map(ImageInfo::index).toList();
        String source = images.get(0).file();
        packed
            .images()
            .put(input, new Image(name, source, part.file().format(), hdus, List.of(), slice));
        packed.notes().addAll(part.notes());
      } catch (BadInputException bad) {
        packed.skipped().put(input, bad);
      }
    }
  }
}
