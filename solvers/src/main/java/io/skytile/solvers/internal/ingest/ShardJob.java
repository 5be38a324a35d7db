package io.skytile.solvers.internal.ingest;

import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.Grids;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.SetPlacement;
import io.skytile.formats.internal.write.tileset.PieceStore;
import io.skytile.formats.internal.write.tileset.SetUpdate;
import io.skytile.formats.internal.write.tileset.Shards;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Attempt;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.ShardPlacement;
import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Cuts images of one size into shards, with one task for each, on the host of its rows. */
final class ShardJob implements Job {
  private record Source(int hdu, Format format, int rowsThatFit) {}

  private record Header(ImageInfo image, Source source, List<String> warnings) {}

  private final Ingest ingest;
  private final SetUpdate update;
  private final Optional<Cluster> cluster;
  private final List<Node> listedNodes;
  private final Map<Integer, Source> sources = new TreeMap<>();
  private final Map<Integer, SortedMap<Integer, Piece>> unfinished = new HashMap<>();
  private final Ledger ledger;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Placed<Part>> tasks = new ArrayList<>();
  private final Grid grid;
  private @Nullable ImageInfo first;

  ShardJob(Ingest ingest) throws IOException {
    this.ingest = ingest;
    this.update = ingest.update();
    this.cluster = Cluster.of(update.folder(), ingest.conf());
    this.listedNodes = cluster.isPresent() ? cluster.get().listNodes() : List.of();
    this.ledger = ingest.ledger();
    InParallel.read(
        ledger.pending(),
        input -> inspect(ingest.inputs().get(input)),
        (input, header) -> {
          warnings.addAll(header.warnings());
          compare(header.image());
          sources.put(input, header.source());
        },
        ledger::skip);
    ledger.requireAnyGood();
    Grid cut = grid();
    this.grid = cut;
    InParallel.read(
        List.copyOf(sources.keySet()),
        input -> tasksOf(input, cut),
        (input, own) -> tasks.addAll(own),
        ledger::skip);
    ledger.requireAnyGood();
  }

  private Header inspect(InputFile input) throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), ingest.conf())) {
      List<String> found = new ArrayList<>();
      ImageInfo image = ImageChoice.first(input, file, found::add);
      if (!image.planes().isEmpty()) {
        found.add(
            "%s: shards do not have its HDUs %s; --pack keeps them"
                .formatted(
                    input.name(), String.join(", ", new TreeSet<>(image.planes().keySet()))));
      }
      found.addAll(file.warnings());
      String command = ingest.settings().command();
      int rows = Shards.rowsThatFit(image, file.format(), command, ingest.blockSize());
      return new Header(image, new Source(image.index(), file.format(), rows), found);
    }
  }

  private void compare(ImageInfo image) throws OutputException {
    if (first == null) {
      first = image;
    }
    requireSize(first.file(), first.bounds(), image);
    Grids.difference(first, image)
        .ifPresent(
            difference ->
                warnings.add(
                    "Not all images lie on one grid; solvers will not combine those that differ."));
  }

  private void requireSize(String other, Window size, ImageInfo image) throws OutputException {
    if (!size.equals(image.bounds())) {
      throw new OutputException(
          update.name(),
          "a set's images have one size, but %s is %dx%d and %s is %dx%d"
              .formatted(
                  other, size.width(), size.height(), image.file(), image.width(), image.height()),
          "Make a set for each size, or gather small frames with --pack.");
    }
  }

  /** That of the set, or of the images that a killed run finished, or else a new one. */
  private Grid grid() throws IOException {
    Integer halo = ingest.settings().halo();
    Manifest kept =
        update.kept() != null ? update.kept() : ImageRecords.finished(ledger).orElse(null);
    if (kept == null) {
      int rows = sources.values().stream().mapToInt(Source::rowsThatFit).min().orElseThrow();
      int stored = halo == null ? IngestSettings.DEFAULT_HALO : halo;
      return Shards.grid(
          Objects.requireNonNull(first).bounds(), stored, rows, Math.max(1, listedNodes.size()));
    }
    Grid own = Objects.requireNonNull(kept.grid());
    if (first != null) {
      requireSize(update.name() + "[" + kept.images().get(0).name() + "]", own.bounds(), first);
    }
    if (halo != null && halo != own.halo()) {
      throw new OutputException(
          update.name(), "its halo is " + own.halo() + ", not " + halo, "Leave out --halo.");
    }
    return own;
  }

  private List<Placed<Part>> tasksOf(int input, Grid cut) throws IOException {
    InputFile source = ingest.inputs().get(input);
    String hdu = Integer.toString(Objects.requireNonNull(sources.get(input)).hdu());
    List<Placed<Part>> own = new ArrayList<>();
    try (ImageFile file = ImageFiles.open(source.entry().path(), ingest.conf())) {
      ImageInfo image =
          ImageChoice.FIRST.choose(source.name(), file.images(), hdu, note -> {}).get(0);
      PixelLayout layout = file.reader(image).layout();
      for (int shard = 0; shard < cut.cores().size(); shard++) {
        Window core = cut.core(shard);
        int top = core.y() - core.y() % layout.rowStep();
        Footprint bytes =
            source.entry().blocks().footprint(layout.ranges(top, core.bottom() - top));
        String path = source.entry().path().toString();
        own.add(new Placed<>(new Part(input, path, hdu, ImageChoice.FIRST, core, bytes), bytes));
      }
    } catch (UncheckedIOException corruptLayout) {
      throw corruptLayout.getCause();
    }
    return own;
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
    Manifest manifest = ingest.write((staged, run) -> write(engine, staged, run));
    warnOfDrift(manifest);
    return ingest.outcome(manifest, warnings);
  }

  private void write(TaskEngine engine, StagedOutput staged, LedgerRun run) throws IOException {
    List<String> folders =
        ingest.names().stream().map(name -> update.batch() + "/" + name).toList();
    for (int input : sources.keySet()) {
      staged.store().makeFolders(Locations.child(staged.result(), folders.get(input)));
    }
    staged.store().makeFolders(staged.result());
    engine.run(
        tasks,
        task(staged, folders),
        (position, attempt) -> {
          record(position, attempt);
          run.flush();
        });
    for (int input : sources.keySet()) {
      if (ledger.result(input).isEmpty()) {
        staged.store().delete(Locations.child(staged.result(), folders.get(input)));
      }
    }
  }

  private ShardTask task(StagedOutput staged, List<String> folders) throws IOException {
    int shards = grid.cores().size();
    List<List<Node>> targets = Collections.nCopies(shards, List.of());
    int replicas = 1;
    if (cluster.isPresent()) {
      Manifest kept = update.kept();
      SetPlacement present =
          kept == null ? null : SetPlacement.of(cluster.get(), update.folder(), kept);
      replicas = present == null ? cluster.get().defaultReplicas() : present.replicas();
      List<Node> nodes =
          new ArrayList<>(
              listedNodes.isEmpty()
                  ? cluster.get().probeNodes(staged.scratch(), shards * replicas)
                  : listedNodes);
      // Otherwise every set of a few shards would lie on the same first nodes.
      Collections.rotate(nodes, update.name().hashCode());
      targets =
          present == null
              ? ShardPlacement.choose(Collections.nCopies(shards, List.of()), nodes, replicas)
              : present.targets(nodes);
    }
    PieceStore store =
        new PieceStore(
            update.name(), staged.result(), staged.scratch(), ingest.blockSize(), replicas);
    return new ShardTask(store, grid, folders, targets, ingest.settings().command());
  }

  /** An image is finished with the last of its shards, which follow the order of the tasks. */
  private void record(int position, Attempt<Piece> attempt) throws IOException {
    int input = attempt.input();
    Optional<Piece> shard = attempt.orSkip(ledger);
    if (shard.isEmpty()) {
      // Once no input is left, the other shards need not be written.
      ledger.requireAnyGood();
      return;
    }
    SortedMap<Integer, Piece> shards = unfinished.computeIfAbsent(input, none -> new TreeMap<>());
    shards.put(position, shard.get());
    if (shards.size() == grid.cores().size()
        && ledger.keepsIfAsListed(input, List.of(ingest.inputs().get(input)))) {
      unfinished.remove(input);
      Source source = Objects.requireNonNull(sources.get(input));
      Image image =
          new Image(
              ingest.names().get(input),
              ingest.inputs().get(input).name(),
              source.format(),
              List.of(source.hdu()),
              List.copyOf(shards.values()),
              null);
      ledger.finish(input, ImageRecords.of(grid, image, List.of(), List.of()));
    }
  }

  private void warnOfDrift(Manifest manifest) throws IOException {
    if (cluster.isPresent()) {
      int drifted = Placements.settled(cluster.get(), update.folder(), manifest).drifted().size();
      if (drifted > 0) {
        warnings.add(
            "HDFS placed the copies of %s apart. Run \"skytile verify %s --repair\"."
                .formatted(Listing.counted(drifted, "shard"), update.name()));
      }
    }
  }
}
