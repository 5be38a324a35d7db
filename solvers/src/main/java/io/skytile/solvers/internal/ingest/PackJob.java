package io.skytile.solvers.internal.ingest;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.Manifest.Slice;
import io.skytile.formats.internal.write.tileset.PackWriter;
import io.skytile.formats.internal.write.tileset.PieceStore;
import io.skytile.formats.internal.write.tileset.SetUpdate;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Shared;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.run.Attempt;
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
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/** Gathers small files into packs. A task takes about a block's worth of them from its host. */
final class PackJob implements Job {
  /** What a frame may gain in a pack: a block of header for its name. */
  private static final long FRAME_GROWTH_BYTES = 2880;

  private final Ingest ingest;
  private final List<Placed<List<Part>>> tasks;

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
    this.tasks =
        HostPacker.pack(
                parts, Part::footprint, ingest.blockSize() - FRAME_GROWTH_BYTES, FRAME_GROWTH_BYTES)
            .stream()
            .map(
                group ->
                    group.stream().filter(part -> ingest.ledger().isPending(part.input())).toList())
            .filter(group -> !group.isEmpty())
            .map(
                group ->
                    new Placed<>(
                        group, Footprint.sum(group.stream().map(Part::footprint).toList())))
            .toList();
  }

  @Override
  public Workload workload() {
    return Ingest.workload(tasks);
  }

  @Override
  public Optional<Outcome> finished() {
    return ingest.finished();
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    return ingest.outcome(ingest.write((staged, run) -> write(engine, staged, run)), List.of());
  }

  private void write(TaskEngine engine, StagedOutput staged, LedgerRun run) throws IOException {
    SetUpdate update = ingest.update();
    Path batch = Locations.child(staged.result(), update.batch());
    staged.store().makeFolders(batch);
    int replicas =
        Cluster.of(update.folder(), ingest.conf()).map(Cluster::defaultReplicas).orElse(1);
    PieceStore store =
        new PieceStore(
            update.name(), staged.result(), staged.scratch(), ingest.blockSize(), replicas);
    Names names =
        new Names(update.batch(), ingest.names(), new HashSet<>(staged.store().list(batch)));
    try (Shared<Names> shared = engine.share(names)) {
      engine.run(
          tasks,
          new PackTask(store, shared),
          (task, packed) -> {
            record(packed);
            run.flush();
          });
    }
    staged.store().deleteIfEmpty(batch);
  }

  private void record(Packed packed) throws IOException {
    for (Attempt<Frame> attempt : packed.frames()) {
      Frame frame = attempt.orSkip(ingest.ledger()).orElse(null);
      if (frame != null) {
        String pack = Objects.requireNonNull(frame.image().slice()).pack();
        List<Piece> own =
            packed.packs().stream().filter(piece -> piece.file().equals(pack)).toList();
        ingest
            .ledger()
            .finish(attempt.input(), ImageRecords.of(null, frame.image(), own, frame.notes()));
      }
    }
  }

  private record Frame(Image image, List<String> notes) implements Serializable {}

  /** What a task did. */
  private record Packed(List<Attempt<Frame>> frames, List<Piece> packs) implements Serializable {}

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

  private record PackTask(PieceStore store, Shared<Names> names)
      implements TaskEngine.Task<List<Part>, Packed> {
    @Override
    public Packed run(List<Part> parts, TaskScope scope) throws IOException {
      scope.noteFile(parts.get(0).path());
      String prefix = names.get().packPrefix(parts.get(0).input());
      try (PackWriter writer = new PackWriter(scope.configuration(), store, prefix)) {
        List<Attempt<Frame>> frames = new ArrayList<>();
        for (Part part : parts) {
          frames.add(Attempt.of(part.input(), scope, files -> add(part, files, writer)));
        }
        return new Packed(frames, List.copyOf(writer.finish()));
      }
    }

    private Frame add(Part part, OpenFiles files, PackWriter writer) throws IOException {
      String name = names.get().images().get(part.input());
      List<ImageInfo> images = files.images(part);
      ImageFile file = files.file(part.path());
      Slice slice = writer.add(name, file, images);
      List<Integer> hdus = images.stream().map(ImageInfo::index).toList();
      files.note(file.warnings());
      return new Frame(
          new Image(name, images.get(0).file(), file.format(), hdus, List.of(), slice),
          files.notes());
    }
  }
}
