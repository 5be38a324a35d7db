package io.skytile.solvers.internal.ingest;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.write.tileset.SetUpdate;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcomes;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A checked request to add files to a tile set.
 *
 * @param names each input's name within the set
 */
public record Ingest(
    Configuration conf,
    IngestSettings settings,
    List<InputFile> inputs,
    List<String> names,
    SetUpdate update,
    Ledger ledger,
    long blockSize) {
  private static final long TASK_HEAP_BYTES = 96 << 20;

  /** The job that writes shards or packs. A set that is added to keeps its kind. */
  public static Job job(
      Configuration conf, List<InputFile> inputs, IngestSettings settings, RunPolicy bulk)
      throws IOException {
    Path folder = Locations.resolve(settings.set(), conf);
    List<String> names = ImageNames.of(inputs, settings, folder);
    Ledger ledger = ledger(conf, inputs, names, settings, bulk);
    // To resume a finished set is to add to it.
    boolean finished =
        ledger.ownsOutput()
            && ByteSources.isFile(Locations.child(folder, Manifest.FILE_NAME), conf);
    SetUpdate update =
        SetUpdate.check(
            conf,
            folder,
            settings.append() || finished,
            ledger.overwrites() || ledger.continues(),
            inputs);
    Manifest kept = update.kept();
    if (kept != null && kept.grid() != null && settings.pack()) {
      throw new OutputException(update.name(), "it holds shards, not packs", "Leave out --pack.");
    }
    ImageNames.requireFree(names, inputs, update, ledger);
    long blockSize =
        settings.blockSize() != null ? settings.blockSize() : new FileTree(conf).blockSize(folder);
    Ingest ingest = new Ingest(conf, settings, inputs, names, update, ledger, blockSize);
    boolean pack = kept == null ? settings.pack() : kept.grid() == null;
    return pack ? new PackJob(ingest) : new ShardJob(ingest);
  }

  /** One input for each science image of some files. */
  public static List<InputFile> chipsOf(List<InputFile> files, Configuration conf)
      throws IOException {
    return InParallel.map(files, file -> chipsOf(file, conf)).stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<InputFile> chipsOf(InputFile input, Configuration conf) throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      List<ImageInfo> chips =
          ImageChoice.SCIENCE.choose(input.name(), file.images(), input.selector(), note -> {});
      return chips.size() == 1
          ? List.of(input)
          : chips.stream()
              .map(
                  chip ->
                      new InputFile(
                          input.entry(),
                          Integer.toString(chip.index()),
                          input.relativeName(),
                          input.set()))
              .toList();
    } catch (BadInputException unreadable) {
      // The job meets the same fault, and reports it.
      return List.of(input);
    }
  }

  private static Ledger ledger(
      Configuration conf,
      List<InputFile> inputs,
      List<String> names,
      IngestSettings settings,
      RunPolicy bulk)
      throws IOException {
    List<InputStamp> stamps = InputStamp.each(inputs, conf);
    List<InputStamp> named =
        IntStream.range(0, names.size())
            .mapToObj(i -> stamps.get(i).with("as " + names.get(i)))
            .toList();
    // An addition need not have the options of the run before it.
    boolean adding = settings.append() && bulk.mode() == RunPolicy.Mode.RESUME;
    return Ledger.ofFolder(
        conf,
        Locations.resolve(settings.set(), conf),
        adding ? bulk.in(RunPolicy.Mode.RESUME_IF_SAME) : bulk,
        settings.overwrite(),
        named);
  }

  /** Writes the files of a set, and records each input in the ledger. */
  interface Writing {
    void into(StagedOutput staged, LedgerRun run) throws IOException;
  }

  static Workload workload(List<? extends Placed<?>> tasks) {
    return new Workload(tasks.stream().map(Placed::footprint).toList(), 1, TASK_HEAP_BYTES, 0);
  }

  /** Puts the finished images into the set. If no input was good, the first cause is thrown. */
  Manifest write(Writing writing) throws IOException {
    try (LedgerRun run = ledger.begin()) {
      StagedOutput staged = update.stage(run);
      writing.into(staged, run);
      return commit(run, staged);
    }
  }

  private Manifest commit(LedgerRun run, StagedOutput staged) throws IOException {
    ledger.requireAnyGood();
    Set<String> turnedBad = new HashSet<>();
    for (int input = 0; input < inputs.size(); input++) {
      if (ledger.result(input).isEmpty() && ledger.knows(input) && ledger.ownsOutput()) {
        turnedBad.add(names.get(input));
      }
    }
    return update.commit(run, staged, ImageRecords.finished(ledger).orElseThrow(), turnedBad);
  }

  /** The outcome, if a finished run left nothing to do. */
  Optional<Outcome> finished() {
    return Optional.ofNullable(update.kept())
        .flatMap(kept -> Outcomes.ifCurrent(ledger, "", () -> outcome(kept, List.of())));
  }

  Outcome outcome(Manifest manifest, Collection<String> warnings) {
    int added = inputs.size() - ledger.faults().size();
    String done =
        settings.append() ? "Added " + Listing.counted(added, "image") + " to " : "Wrote ";
    return Outcomes.of(
        ledger,
        new Outcome(
            done + update.name() + ": " + describe(manifest),
            List.copyOf(warnings),
            List.of(),
            Map.of("images", added, "files", manifest.pieces().size())));
  }

  /** Such as "2 images of 4000x3000, each in 6 shards with a halo of 16 rows". */
  static String describe(Manifest manifest) {
    String images = Listing.counted(manifest.images().size(), "image");
    Manifest.Grid grid = manifest.grid();
    if (grid == null) {
      return images + " in " + Listing.counted(manifest.packs().size(), "pack");
    }
    return "%s of %dx%d, %sin %s with a halo of %s"
        .formatted(
            images,
            grid.width(),
            grid.height(),
            manifest.images().size() == 1 ? "" : "each ",
            Listing.counted(grid.cores().size(), "shard"),
            Listing.counted(grid.halo(), "row"));
  }
}
