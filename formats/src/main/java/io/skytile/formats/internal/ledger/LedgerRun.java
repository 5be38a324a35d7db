package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.store.AtExit;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputLock;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.TableParts.Chunk;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One run's hold on an output: the lock, the journal and the staged work. If it ends without {@link
 * #commit}, finished work stays for a later run; if there is none, nothing stays.
 */
public final class LedgerRun implements Closeable {
  private final Ledger ledger;
  private final LedgerFolder folder;
  private final OutputStore store;
  private final SurvivingWork remains;
  private final List<Integer> journals = new ArrayList<>();
  private final Path work;
  private final List<StagedOutput> others = new ArrayList<>();
  private @Nullable AtExit cleanUp;
  private List<Path> madeFolders = List.of();
  private @Nullable OutputLock lock;
  private @Nullable JournalWriter journal;
  private @Nullable StagedOutput staged;
  private int number;
  private boolean recorded;
  private boolean ended;

  /** With no lock and no journal. */
  LedgerRun(Ledger ledger, LedgerFolder folder, SurvivingWork remains) {
    this.ledger = ledger;
    this.folder = folder;
    this.store = folder.store();
    this.remains = remains;
    this.work = remains.nextWork();
  }

  LedgerRun(
      Ledger ledger,
      LedgerFolder folder,
      SurvivingWork remains,
      List<Integer> seen,
      JournalHeader head)
      throws IOException {
    this(ledger, folder, remains);
    try {
      start(seen, head);
    } catch (IOException failure) {
      try (this) {
        throw OutputException.of(folder.outputName(), failure);
      }
    }
  }

  /** A run that only commits outputs together: it has no inputs to record, and takes no lock. */
  public static LedgerRun plain(Configuration conf, Path output) throws IOException {
    return Ledger.ofFile(conf, output, RunPolicy.plain(true), false, List.of()).begin();
  }

  private synchronized void start(List<Integer> seen, JournalHeader head) throws IOException {
    cleanUp = new AtExit(ByteSources.displayName(folder.path()), this::end);
    madeFolders = store.missingFolders(folder.path().getParent());
    store.makeFolders(folder.path());
    lock = OutputLock.acquire(folder.conf(), folder.path(), folder.outputName());
    if (!folder.journals().equals(seen)) {
      throw new OutputException(
          folder.outputName(), "another run wrote it meanwhile", "Run this one again.");
    }
    journals.addAll(seen);
    number = seen.isEmpty() ? 1 : seen.get(seen.size() - 1) + 1;
    journal = new JournalWriter(store.createLog(folder.journal(number)));
    journal.write(head);
    journal.flush();
  }

  /**
   * Where tasks write. It holds what earlier runs finished but did not commit.
   *
   * @param replaceable whether a file that is in the way at the commit may be replaced
   */
  public synchronized StagedOutput stage(Predicate<Path> replaceable) throws IOException {
    if (lock == null) {
      staged = StagedOutput.begin(folder.conf(), folder.target(), replaceable);
      return staged;
    }
    try {
      remains.prune(work);
      staged = StagedOutput.within(work, store, folder.target(), folder.outputName(), replaceable);
    } catch (IOException failure) {
      throw OutputException.of(folder.outputName(), failure);
    }
    flush();
    return staged;
  }

  /**
   * Stages a further output of this run. All get their names in one commit, and the ledger's own
   * output last, so that the others are there whenever it is.
   */
  public synchronized StagedOutput stageAlso(Path target, boolean overwrite)
      throws OutputException {
    others.add(StagedOutput.begin(folder.conf(), target, overwrite));
    return others.get(others.size() - 1);
  }

  /** Stores the inputs that were finished or skipped since the last call. */
  public synchronized void flush() throws OutputException {
    List<JournalEntry> lines = ledger.takeUnwritten();
    if (journal == null || lines.isEmpty()) {
      return;
    }
    try {
      for (JournalEntry line : lines) {
        journal.write(line);
        recorded |= line.fault() == null;
      }
      journal.flush();
    } catch (IOException failure) {
      throw OutputException.of(folder.outputName(), failure);
    }
  }

  /** Gives the staged output, if any, its name, and leaves one journal that says so. */
  public void commit(String recipe) throws OutputException {
    commit(recipe, UnaryOperator.identity());
  }

  /**
   * The same for a table.
   *
   * @param placed where each chunk lies from now on; parts that none lies in are removed
   */
  public synchronized void commit(String recipe, UnaryOperator<Chunk> placed)
      throws OutputException {
    try {
      if (ended) {
        throw new IOException("the run was stopped");
      }
      if (lock != null) {
        lock.verify();
      }
      for (StagedOutput other : others) {
        other.commit();
      }
      if (lock == null) {
        if (staged != null) {
          staged.commit();
        }
        return;
      }
      flush();
      Set<String> parts = new HashSet<>();
      UnaryOperator<Chunk> noting =
          chunk -> {
            Chunk moved = placed.apply(chunk);
            parts.add(moved.part());
            return moved;
          };
      publish(recipe, noting);
      forget();
      parts.remove(Chunk.IN_OUTPUT);
      if (parts.isEmpty()) {
        store.deleteBusy(work);
      } else {
        String scratch = StagedOutput.scratchIn(work).getName() + "/";
        store.deleteAllBut(
            work,
            name -> name.startsWith(scratch) && parts.contains(name.substring(scratch.length())));
      }
    } catch (IOException failure) {
      throw OutputException.of(folder.outputName(), failure);
    }
  }

  /** Removes the journals and all work, once what they served has been committed elsewhere. */
  public synchronized void discard() throws IOException {
    forget();
    store.deleteBusy(work);
  }

  /** Removes this run's journal and all before it, oldest first. */
  public synchronized void forget() throws IOException {
    closeJournal();
    journals.add(number);
    folder.deleteJournals(journals);
  }

  /**
   * A file's journal comes first, and counts from the moment of the rename, which keeps the size
   * and does not turn back the time. So no kill leaves an output that the ledger does not know.
   */
  private void publish(String recipe, UnaryOperator<Chunk> placed) throws IOException {
    String expected = "";
    if (staged != null) {
      if (!folder.ofFolder()) {
        expected = folder.stampAfterMove(staged.result());
        writeFinished(expected, recipe, placed);
      }
      staged.commit();
      if (folder.ofFolder() && store.movesByCopying()) {
        ledger.restamp();
      }
    }
    String actual = folder.stamp(folder.target());
    if (staged == null || !actual.equals(expected)) {
      writeFinished(actual, recipe, placed);
    }
  }

  private void writeFinished(String output, String recipe, UnaryOperator<Chunk> placed)
      throws IOException {
    try (JournalWriter out = new JournalWriter(store.create(folder.draft()))) {
      out.write(ledger.finishedHead(output, recipe));
      for (JournalEntry line : ledger.finishedLines()) {
        out.write(
            new JournalEntry(
                line.stamp(), line.result().moved(placed), line.fault(), line.unopened()));
      }
    }
    store.replace(folder.draft(), folder.journal(number + 1));
  }

  private void closeJournal() throws IOException {
    JournalWriter open = journal;
    journal = null;
    if (open != null) {
      open.close();
    }
  }

  @Override
  public void close() throws IOException {
    try (Closeable unused = () -> Closing.all(others)) {
      if (cleanUp != null) {
        cleanUp.close();
      } else if (staged != null) {
        staged.close();
      }
    } catch (IOException failure) {
      throw OutputException.of(folder.outputName(), failure);
    }
  }

  private synchronized void end() throws IOException {
    ended = true;
    if (staged != null) {
      staged.close();
    }
    try (Closeable unused = this::removeEmptyFolders;
        OutputLock held = lock) {
      if (held != null && journal != null) {
        held.verify();
        abandon();
      }
    }
  }

  private void removeEmptyFolders() throws IOException {
    store.deleteIfEmpty(folder.path());
    for (Path made : madeFolders) {
      store.deleteIfEmpty(made);
    }
  }

  /** Frees what no later run can use, which matters most when the disk is full. */
  private void abandon() throws IOException {
    try (Closeable unused = this::dropEmptyJournal) {
      store.delete(folder.draft());
      if (!ledger.hasProgress()) {
        store.deleteBusy(work);
      } else if (staged != null && !folder.ofFolder()) {
        store.delete(staged.result());
      }
      closeJournal();
    }
  }

  private void dropEmptyJournal() throws IOException {
    if (!recorded) {
      store.deleteLog(folder.journal(number));
    }
  }
}
