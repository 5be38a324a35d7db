package io.skytile.solvers.internal.calibrate;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.AtExit;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputLock;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The hidden folder in which a run makes its masters, and in which its tasks read them. Its name
 * follows from the run's output, so the next run clears what a killed one has left.
 */
final class MasterFolder {
  /** What is done while the folder exists. */
  interface Work<R> {
    R apply(StagedOutput staged) throws IOException;
  }

  private final Configuration conf;
  private final OutputStore store;
  private final Path target;
  private final Path hidden;
  private final String shownName;

  /**
   * Writes nothing.
   *
   * @param saved the folder that will keep the masters, or null
   * @param output of the run
   */
  MasterFolder(Configuration conf, @Nullable String saved, String output) throws IOException {
    this.conf = conf;
    Path named = Locations.resolve(saved == null ? output : saved, conf);
    store = OutputStore.of(conf, named);
    target = store.qualify(named);
    boolean inside =
        target.isRoot()
            || (store.kind(target) == OutputStore.Kind.FOLDER && !store.isFedFromParent(target));
    String run = target.getName() + "/" + Locations.resolve(output, conf).getName();
    hidden =
        new Path(
            inside ? target : target.getParent(),
            ".skytile-masters-" + Integer.toHexString(run.hashCode()));
    shownName = ByteSources.displayName(target);
  }

  /** Where the masters lie while the run lasts. */
  Path masters() {
    return StagedOutput.resultIn(hidden, target);
  }

  /** Where a master is saved. */
  Path saved(String name) {
    return Locations.child(target, name);
  }

  /** Makes and locks the folder, and removes it afterwards. A commit saves the masters. */
  <R> R within(boolean replace, Work<R> work) throws IOException {
    List<Path> made;
    OutputLock lock;
    try {
      made = store.missingFolders(hidden.getParent());
      store.makeFolders(hidden);
      lock = OutputLock.acquire(conf, hidden, shownName);
    } catch (IOException failure) {
      throw OutputException.of(shownName, failure);
    }
    try (AtExit unused = new AtExit(ByteSources.displayName(hidden), () -> remove(lock, made))) {
      clear();
      StagedOutput staged = StagedOutput.within(hidden, store, target, shownName, file -> replace);
      store.makeFolders(masters());
      return work.apply(staged);
    }
  }

  private void clear() throws IOException {
    store.deleteBusy(masters().getParent());
    store.deleteBusy(StagedOutput.scratchIn(hidden));
  }

  private void remove(OutputLock lock, List<Path> made) throws IOException {
    try (lock) {
      lock.verify();
      clear();
    }
    store.deleteIfEmpty(hidden);
    for (Path folder : made) {
      store.deleteIfEmpty(folder);
    }
  }
}
