package io.skytile.solvers.internal.ingest;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.input.FileTree;
import io.skytile.formats.internal.input.InputFile;
import io.skytile.formats.internal.input.Locations;
import io.skytile.formats.internal.output.OutputException;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.SetUpdate;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.Outcome.Skipped;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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
    long blockSize) {
  static final long TASK_HEAP_BYTES = 96 << 20;

  /** The job that writes shards or packs. A set that is added to keeps its kind. */
  public static Job job(Configuration conf, List<InputFile> inputs, IngestSettings settings)
      throws IOException {
    Path folder = Locations.resolve(settings.set(), conf);
    SetUpdate update =
        SetUpdate.check(conf, folder, settings.append(), settings.overwrite(), inputs);
    Manifest kept = update.kept();
    if (kept != null && kept.grid() != null && settings.pack()) {
      throw new OutputException(update.name(), "it holds shards, not packs", "Leave out --pack.");
    }
    List<String> names = ImageNames.of(inputs, settings, update);
    long blockSize =
        settings.blockSize() != null ? settings.blockSize() : new FileTree(conf).blockSize(folder);
    Ingest ingest = new Ingest(conf, settings, inputs, names, update, blockSize);
    boolean pack = kept == null ? settings.pack() : kept.grid() == null;
    return pack ? new PackJob(ingest) : new ShardJob(ingest);
  }

  /** Fails if no input is left. */
  void requireSome(Map<Integer, BadInputException> skipped) throws BadInputException {
    if (skipped.size() == inputs.size()) {
      BadInputException first = skipped.values().iterator().next();
      skipped.values().stream().skip(1).forEach(first::addSuppressed);
      throw first;
    }
  }

  Outcome outcome(
      Manifest manifest, Map<Integer, BadInputException> skipped, Collection<String> warnings) {
    int added = inputs.size() - skipped.size();
    String done = update.kept() == null ? "Wrote " : "Added " + count(added, "image") + " to ";
    return new Outcome(
        done + update.name() + ": " + describe(manifest),
        List.copyOf(warnings),
        skipped.values().stream()
            .map(bad -> new Skipped(bad.file(), bad.reason(), String.valueOf(bad.getMessage())))
            .toList(),
        Map.of("images", added, "files", manifest.pieces().size()));
  }

  /** Such as "2 images of 4000x3000, each in 6 shards with a halo of 16 rows". */
  static String describe(Manifest manifest) {
    String images = count(manifest.images().size(), "image");
    Manifest.Grid grid = manifest.grid();
    if (grid == null) {
      return images + " in " + count(manifest.packs().size(), "pack");
    }
    return "%s of %dx%d, %sin %s with a halo of %s"
        .formatted(
            images,
            grid.width(),
            grid.height(),
            manifest.images().size() == 1 ? "" : "each ",
            count(grid.cores().size(), "shard"),
            count(grid.halo(), "row"));
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
