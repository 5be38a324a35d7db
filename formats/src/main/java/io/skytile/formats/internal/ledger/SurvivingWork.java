package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.TableParts.Chunk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Checks that what a journal's lines point at is still there, listing each folder once. */
final class SurvivingWork {
  private final LedgerFolder folder;
  private final FileTree tree;
  private final @Nullable Path work;
  private final Map<Path, Map<String, FileEntry>> listings = new HashMap<>();
  private final Set<String> keptParts = new HashSet<>();
  private final Set<String> keptResults = new HashSet<>();

  SurvivingWork(LedgerFolder folder, @Nullable Path work) {
    this.folder = folder;
    this.tree = new FileTree(folder.conf());
    this.work = work;
  }

  /** Whether all of it is there. If so, {@link #prune} will spare it. */
  boolean claim(InputResult result) throws IOException {
    List<String> parts = new ArrayList<>();
    for (Chunk chunk : result.chunks()) {
      if (chunk.length() > 0 && !chunk.part().equals(Chunk.IN_OUTPUT)) {
        FileEntry part = work == null ? null : find(StagedOutput.scratchIn(work), chunk.part());
        if (part == null || part.length() < chunk.offset() + chunk.length()) {
          return false;
        }
        parts.add(chunk.part());
      }
    }
    List<String> staged = new ArrayList<>();
    for (InputResult.Stored file : result.files()) {
      if (isStaged(file)) {
        staged.add(file.name());
      } else if (!holds(folder.target(), file)) {
        return false;
      }
    }
    keptParts.addAll(parts);
    keptResults.addAll(staged);
    return true;
  }

  boolean isStaged(InputResult.Stored file) throws IOException {
    return work != null && holds(StagedOutput.resultIn(work, folder.target()), file);
  }

  /** The file with the time of its copy in the output folder, if one has its size and is later. */
  InputResult.Stored inOutput(InputResult.Stored file) throws IOException {
    FileEntry copy =
        file.modified() == InputResult.Stored.ANY_TIME ? null : find(folder.target(), file.name());
    return copy != null && copy.length() == file.size() && copy.modifiedMillis() > file.modified()
        ? new InputResult.Stored(file.name(), file.size(), copy.modifiedMillis())
        : file;
  }

  /** Where the next run works. A new name is not worth a copy of all the earlier work. */
  Path nextWork() {
    return work != null && folder.store().movesByCopying() ? work : folder.newWork();
  }

  private boolean holds(Path root, InputResult.Stored file) throws IOException {
    FileEntry found = find(root, file.name());
    return found != null && file.is(found);
  }

  /** The file of this name below a folder. */
  @Nullable FileEntry find(Path root, String name) throws IOException {
    Path file = Locations.child(root, name);
    Map<String, FileEntry> listing = listings.get(file.getParent());
    if (listing == null) {
      listing = new HashMap<>();
      if (folder.store().kind(file.getParent()) == OutputStore.Kind.FOLDER) {
        for (FileEntry entry : tree.list(file.getParent())) {
          listing.put(entry.name(), entry);
        }
      }
      listings.put(file.getParent(), listing);
    }
    return listing.get(file.getName());
  }

  /**
   * Gives the earlier work its {@link #nextWork} name, under which tasks of a dead master cannot
   * reach it, and removes from it all that was not claimed.
   */
  void prune(Path newWork) throws IOException {
    listings.clear();
    List<Path> present = folder.allWork();
    for (Path old : present) {
      if (!old.equals(work)) {
        folder.store().deleteBusy(old);
      }
    }
    if (work != null && present.contains(work)) {
      if (!work.equals(newWork)) {
        folder.store().move(work, newWork);
      }
      Path result = StagedOutput.resultIn(newWork, folder.target());
      String prefix = result.getName() + "/";
      folder.store().deleteAllBut(StagedOutput.scratchIn(newWork), keptParts::contains);
      folder
          .store()
          .deleteAllBut(
              result.getParent(),
              name ->
                  name.startsWith(prefix) && keptResults.contains(name.substring(prefix.length())));
    }
  }
}
