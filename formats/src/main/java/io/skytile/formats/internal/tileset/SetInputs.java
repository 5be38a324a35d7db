package io.skytile.formats.internal.tileset;

import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.Manifest.Slice;
import io.skytile.tiling.internal.placement.Block;
import io.skytile.tiling.internal.placement.BlockMap;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * Shows a set's images to the planner as files with one block for each shard, so that regions
 * follow the shards and tasks go to their hosts.
 */
public final class SetInputs {
  private final TileSet set;
  private final FileTree tree;
  private final Set<Path> listedFolders = new HashSet<>();
  private final Map<String, FileEntry> files = new HashMap<>();

  public SetInputs(TileSet set, FileTree tree) {
    this.set = set;
    this.tree = tree;
  }

  /**
   * An image as an input.
   *
   * @param prefix goes before its name in {@link InputFile#relativeName}
   */
  public InputFile of(Image image, String prefix, String selector) throws IOException {
    List<Block> blocks = new ArrayList<>();
    long length = 0;
    long largest = 0;
    Slice slice = image.slice();
    if (slice != null) {
      length = slice.bytes();
      largest = length;
      blocks.add(new Block(0, length, hosts(slice.pack(), new ByteRange(slice.offset(), length))));
    }
    for (Piece shard : image.shards()) {
      List<String> hosts = hosts(shard.file(), new ByteRange(0, shard.bytes()));
      blocks.add(new Block(length, shard.bytes(), hosts));
      length += shard.bytes();
      largest = Math.max(largest, shard.bytes());
    }
    long modified =
        Stream.concat(
                image.shards().stream().map(Piece::file), Stream.ofNullable(slice).map(Slice::pack))
            .map(files::get)
            .filter(Objects::nonNull)
            .mapToLong(FileEntry::modifiedMillis)
            .max()
            .orElse(0);
    Grid grid = set.manifest().grid();
    return new InputFile(
        new FileEntry(
            set.path(image.name()), false, length, modified, largest, new BlockMap(blocks)),
        selector,
        prefix + image.name(),
        new InputFile.Membership(set.folder(), grid == null ? 0 : grid.halo()));
  }

  private List<String> hosts(String file, ByteRange range) throws IOException {
    return footprint(file, range).hosts();
  }

  /** Where some bytes of a piece lie; nowhere if it is missing, which its task will report. */
  public Footprint footprint(String file, ByteRange range) throws IOException {
    Path folder = set.path(file).getParent();
    String prefix = file.substring(0, file.lastIndexOf('/') + 1);
    if (listedFolders.add(folder) && tree.find(folder).filter(FileEntry::isFolder).isPresent()) {
      tree.list(folder).forEach(entry -> files.put(prefix + entry.name(), entry));
    }
    FileEntry entry = files.get(file);
    return (entry == null ? new BlockMap(List.of()) : entry.blocks()).footprint(List.of(range));
  }
}
