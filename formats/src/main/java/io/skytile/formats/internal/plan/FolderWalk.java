package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.tileset.TileSet;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.Path;

/** Lists a tree of folders in parallel, ahead of a walk that goes through it in order. */
final class FolderWalk {
  private final FileTree tree;
  private final Map<Path, List<FileEntry>> listed = new ConcurrentHashMap<>();
  private final Set<String> fetched = ConcurrentHashMap.newKeySet();
  private final Set<String> visited = new HashSet<>();

  FolderWalk(FileTree tree, Path root) throws IOException {
    this.tree = tree;
    fetch(root);
  }

  private boolean fetch(Path folder) throws IOException {
    List<FileEntry> entries;
    try {
      if (!fetched.add(tree.identity(folder))) {
        return false;
      }
      entries = tree.list(folder);
    } catch (BadInputException denied) {
      // The walk meets it again, in its turn.
      return false;
    }
    listed.put(folder, entries);
    if (!TileSet.isSet(entries)) {
      InParallel.map(
          entries.stream().filter(entry -> entry.isFolder() && !entry.isHidden()).toList(),
          entry -> fetch(entry.path()));
    }
    return true;
  }

  /** A folder's entries by name; none if a link has led there before. */
  List<FileEntry> enter(Path folder) throws IOException {
    if (!visited.add(tree.identity(folder))) {
      return List.of();
    }
    List<FileEntry> entries = listed.remove(folder);
    return entries != null ? entries : tree.list(folder);
  }
}
