package io.skytile.solvers.internal.watch;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The folder that files arrive in. */
final class WatchedFolder {
  /** What copying programs add to a name until they have finished. */
  private static final List<String> UNFINISHED =
      List.of("._COPYING_", ".part", ".partial", ".filepart", ".tmp", ".crdownload");

  private final Configuration conf;
  private final Path path;
  private final BatchTask task;

  /** How the names of our own parts begin, if those lie within this folder. */
  private final String outputPrefix;

  WatchedFolder(Configuration conf, Path path, Path output, BatchTask task) throws IOException {
    this.conf = conf;
    this.path = path;
    this.task = task;
    this.outputPrefix = ByteSources.displayName(output) + "/";
    if (!Section.suffixOf(path.getName()).isEmpty()) {
      throw new BadInputException(
          ByteSources.displayName(path), "watch takes whole files", "Leave out the section.");
    }
    if (new FileTree(conf).find(path).filter(FileEntry::isFolder).isEmpty()) {
      throw new BadInputException(
          ByteSources.displayName(path), "no such folder", "Name the folder that files arrive in.");
    }
    if (OutputStore.of(conf, output).holds(output, path)) {
      throw new OutputException(
          outputPrefix, "it is or holds the watched folder", "Choose another folder.");
    }
  }

  /** Its frames, but for those that the ledger has as they are. */
  List<InputFile> undone(PartFolder.Writing parts, InputLister.FaultHandler unlisted)
      throws IOException {
    InputLister.FaultHandler ofSubfolder =
        fault -> {
          if (fault.file().equals(ByteSources.displayName(path))) {
            throw fault;
          }
          // One that was renamed or removed during the listing is no loss.
          if (!fault.reason().equals(FileTree.FOLDER_GONE)) {
            unlisted.skip(fault);
          }
        };
    return InputLister.below(path, conf, ofSubfolder).stream()
        .filter(file -> !isDone(file, parts) && isFrame(file.name()))
        .toList();
  }

  private boolean isFrame(String name) {
    return UNFINISHED.stream().noneMatch(name::endsWith)
        && !name.startsWith(outputPrefix)
        && !task.passesOver(name);
  }

  private static boolean isDone(InputFile file, PartFolder.Writing parts) {
    FileEntry now = file.entry();
    return parts
        .find(file.name())
        .filter(done -> done.size() == now.length() && done.modified() == now.modifiedMillis())
        .isPresent();
  }
}
