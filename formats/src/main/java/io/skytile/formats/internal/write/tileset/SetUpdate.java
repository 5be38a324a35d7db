package io.skytile.formats.internal.write.tileset;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.ManifestJson;
import io.skytile.formats.internal.tileset.TileSet;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One run's change to a set. Its files go into a new numbered folder, and count only once the
 * manifest has been replaced, so readers see the old set or the new one.
 */
public final class SetUpdate {
  private final Configuration conf;
  private final Path folder;
  private final List<String> oldBatches;
  private final @Nullable Manifest kept;

  private SetUpdate(
      Configuration conf, Path folder, List<String> batches, @Nullable Manifest kept) {
    this.conf = conf;
    this.folder = folder;
    this.oldBatches = batches;
    this.kept = kept;
  }

  /** Checks that the set may be made, replaced or added to. Writes nothing. */
  public static SetUpdate check(
      Configuration conf, Path folder, boolean append, boolean overwrite, List<InputFile> inputs)
      throws IOException {
    String name = ByteSources.displayName(folder);
    StagedOutput.checkFolder(conf, folder);
    FileTree tree = new FileTree(conf);
    List<FileEntry> entries = tree.find(folder).isPresent() ? tree.list(folder) : List.of();
    List<String> batches = entries.stream().map(FileEntry::name).filter(TileSet::isBatch).toList();
    if (batches.isEmpty()) {
      if (append) {
        throw new OutputException(name, "it is no tile set yet", "Leave out --append to make it.");
      }
      if (entries.stream().anyMatch(entry -> !entry.name().startsWith("."))) {
        throw new OutputException(
            name, "it is a folder with other files in it", "Name a new or empty folder.");
      }
      return new SetUpdate(conf, folder, batches, null);
    }
    if (!append && !overwrite) {
      throw new OutputException(
          name, "it already exists", "Add --append to add to it, or --overwrite to replace it.");
    }
    List<Path> read =
        inputs.stream()
            .map(in -> in.set() == null ? Section.strip(in.entry().path()) : in.set().folder())
            .toList();
    StagedOutput.checkHoldsNoInput(OutputStore.of(conf, folder), folder, read);
    return new SetUpdate(
        conf, folder, batches, append ? TileSet.read(folder, conf).manifest() : null);
  }

  public Path folder() {
    return folder;
  }

  public String name() {
    return ByteSources.displayName(folder);
  }

  /** The manifest that is added to, if any. */
  public @Nullable Manifest kept() {
    return kept;
  }

  /** The folder within the set for this run's files. */
  public String batch() {
    int last =
        oldBatches.stream()
            .mapToInt(name -> Integer.parseInt(name.substring(0, name.indexOf('.'))))
            .max()
            .orElse(0);
    return "%04d.shards".formatted(last + 1);
  }

  /** Makes the staging folder, whose result holds this run's {@link #batch}. */
  public StagedOutput stage(LedgerRun run) throws IOException {
    return run.stage(file -> !oldBatches.isEmpty());
  }

  /**
   * Adds images, each in the place of any with its name, and removes what nothing refers to.
   *
   * @param dropped the names of images to remove
   */
  public Manifest commit(LedgerRun run, StagedOutput staged, Manifest added, Set<String> dropped)
      throws IOException {
    Manifest manifest = merged(added, dropped);
    OutputStore store = staged.store();
    try (OutputStream out = store.create(Locations.child(staged.result(), Manifest.FILE_NAME))) {
      out.write(ManifestJson.format(manifest).getBytes(StandardCharsets.UTF_8));
    } catch (IOException failure) {
      throw OutputException.of(name(), failure);
    }
    if (store.kind(Locations.child(folder, batch())) != OutputStore.Kind.ABSENT
        || (kept != null && !kept.equals(TileSet.read(folder, conf).manifest()))) {
      throw new OutputException(name(), "another run changed it meanwhile", "Run this one again.");
    }
    // Entries move in the order of their names, so the manifest comes last.
    run.commit("");
    removeUnused(store, manifest);
    return manifest;
  }

  private Manifest merged(Manifest added, Set<String> dropped) {
    Map<String, Image> images = new LinkedHashMap<>();
    Set<Piece> packs = new LinkedHashSet<>();
    if (kept != null) {
      kept.images().forEach(image -> images.put(image.name(), image));
      packs.addAll(kept.packs());
    }
    images.keySet().removeAll(dropped);
    added.images().forEach(image -> images.put(image.name(), image));
    packs.addAll(added.packs());
    Set<String> used = new HashSet<>();
    images.values().forEach(image -> used.add(image.slice() == null ? "" : image.slice().pack()));
    packs.removeIf(pack -> !used.contains(pack.file()));
    return Manifest.of(added.grid(), List.copyOf(images.values()), List.copyOf(packs));
  }

  private void removeUnused(OutputStore store, Manifest manifest) throws IOException {
    if (kept == null) {
      // A run that was killed while it committed may have left this one's files there.
      Set<String> files = manifest.pieces().stream().map(Piece::file).collect(Collectors.toSet());
      for (String batch : oldBatches) {
        store.deleteAllBut(
            Locations.child(folder, batch), name -> files.contains(batch + "/" + name));
        store.deleteIfEmpty(Locations.child(folder, batch));
      }
      return;
    }
    Set<Piece> used = new HashSet<>(manifest.pieces());
    for (Piece piece : kept.pieces()) {
      if (!used.contains(piece)) {
        Path gone = Locations.child(folder, piece.file());
        do {
          store.delete(gone);
          gone = gone.getParent();
        } while (store.kind(gone) == OutputStore.Kind.FOLDER && store.list(gone).isEmpty());
      }
    }
  }
}
