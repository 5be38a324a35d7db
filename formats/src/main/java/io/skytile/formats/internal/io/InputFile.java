package io.skytile.formats.internal.io;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that the user asked for, or an image of a tile set, which behaves as one.
 *
 * @param selector what stood in brackets after its name, or empty
 * @param relativeName its path below the folder that the user named, or its name in a tile set
 */
public record InputFile(
    FileEntry entry, String selector, String relativeName, @Nullable Membership set) {
  /**
   * The tile set that an image belongs to.
   *
   * @param halo the rows that its shards store around their cores
   */
  public record Membership(Path folder, int halo) {}

  /** A file that was named itself. */
  public InputFile(FileEntry entry, String selector) {
    this(entry, selector, entry.name(), null);
  }

  /** A file that two arguments name, once. */
  public static List<InputFile> distinct(List<InputFile> files) {
    Set<List<String>> seen = new HashSet<>();
    return files.stream().filter(file -> seen.add(List.of(file.name(), file.selector()))).toList();
  }

  /** The name that messages and catalogues show. */
  public String name() {
    return ByteSources.displayName(entry.path());
  }

  /** What to tell the user if tiles with this many halo rows must reach into other shards. */
  public Optional<String> haloNote(int haloRows) {
    if (set == null || haloRows <= set.halo() || entry.blocks().blocks().size() == 1) {
      return Optional.empty();
    }
    return Optional.of(
        ("%s stores a halo of %d rows and this job needs %d, so it reads the rest from neighbouring"
                + " shards. Ingest with --halo %d to keep all reads local.")
            .formatted(ByteSources.displayName(set.folder()), set.halo(), haloRows, haloRows));
  }
}
