package io.skytile.formats.internal.ledger;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputLock;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A folder of catalogue parts that keeps growing, with a ledger of the files that they hold.
 *
 * <p>A part waits in the ledger's folder, its files are written to the journal, and then it is
 * renamed into place. Lines count only if their part no longer waits, so that one rename commits
 * both, and readers may take finished parts away. Thread-safe.
 */
public final class PartFolder {
  private static final String LEDGER = ".watch.ledger";
  private static final String PREFIX = "part-";
  private static final Pattern PART = Pattern.compile(PREFIX + "(\\d{8,9})\\.\\w+");

  /**
   * A file as it was when it was done.
   *
   * @param images the indices of its images that parts hold
   */
  public record Done(long size, long modified, String fingerprint, List<Integer> images)
      implements Serializable {}

  private final LedgerFolder folder;
  private final OutputStore store;
  private final JournalHeader head;

  /**
   * Refuses a folder that holds parts of other settings. Writes nothing.
   *
   * @param overwrite whether to remove earlier parts and start again
   */
  public PartFolder(
      Configuration conf, Path output, Map<String, String> settings, boolean overwrite)
      throws IOException {
    store = OutputStore.of(conf, output);
    Path target = store.qualify(output);
    folder = new LedgerFolder(conf, store, target, true, Locations.child(target, LEDGER));
    head =
        new JournalHeader(
            JournalHeader.State.STARTED, settings, folder.application(), overwrite, "", "");
    StagedOutput.checkFolder(conf, target);
    past();
  }

  public Path path() {
    return folder.target();
  }

  /** Whether it goes on from an earlier run. */
  public boolean continues() throws IOException {
    return past().latest().isPresent();
  }

  /** As messages show it. */
  public String name() {
    return folder.outputName();
  }

  private EarlierRuns past() throws IOException {
    EarlierRuns past = new EarlierRuns(folder, folder.journals());
    JournalHeader latest = past.latest().orElse(null);
    boolean restartedMaster =
        latest != null
            && !head.application().isEmpty()
            && head.application().equals(latest.application());
    if (head.overwrite() && !restartedMaster) {
      return new EarlierRuns();
    }
    if (latest == null && !parts(path()).isEmpty()) {
      throw new OutputException(
          name(), "it holds parts, but no ledger of them", "Add --overwrite to replace them.");
    }
    Optional<String> change =
        past.latest().flatMap(last -> SettingsChange.between(last.settings(), head.settings()));
    if (change.isPresent()) {
      throw new OutputException(
          name(),
          "its parts were made with other settings: " + change.get(),
          "Restore them, choose another folder, or start again with --overwrite.");
    }
    return past;
  }

  private List<String> parts(Path in) throws IOException {
    return store.kind(in) == OutputStore.Kind.FOLDER
        ? store.list(in).stream().filter(PART.asMatchPredicate()).toList()
        : List.of();
  }

  /** Locks the folder, and takes over what earlier runs finished. */
  public Writing begin() throws IOException {
    try {
      store.makeFolders(folder.path());
      Writing writing = new Writing(OutputLock.acquire(folder.conf(), folder.path(), name()));
      try {
        writing.recover();
        return writing;
      } catch (IOException failure) {
        try (writing) {
          throw failure;
        }
      }
    } catch (BadInputException newerVersion) {
      throw newerVersion;
    } catch (IOException failure) {
      throw OutputException.of(name(), failure);
    }
  }

  /** One run's hold on the folder. */
  public final class Writing implements Closeable {
    private final OutputLock lock;
    private final Path work = folder.newWork();
    private final Map<String, Done> done = new ConcurrentHashMap<>();
    private @Nullable JournalWriter journal;
    private int lastPart;

    private Writing(OutputLock lock) {
      this.lock = lock;
    }

    /** Copies the lines that count into one journal; only then may the waiting parts go. */
    private synchronized void recover() throws IOException {
      EarlierRuns past = past();
      List<Integer> journals = folder.journals();
      if (past.latest().isEmpty()) {
        // The journals first: a kill in between must not leave files done that no part holds.
        folder.deleteJournals(journals);
        delete(parts(path()).stream().map(part -> Locations.child(path(), part)));
        journals = List.of();
      }
      List<String> waiting = parts(folder.path());
      // An object store renames by a copy and a delete, and the copy is what commits a part.
      Set<String> lost = new HashSet<>(waiting);
      parts(path()).forEach(lost::remove);
      int number = journals.isEmpty() ? 1 : journals.get(journals.size() - 1) + 1;
      try (JournalWriter out = new JournalWriter(store.create(folder.draft()))) {
        out.write(head);
        past.forEachLine(
            folder,
            line -> {
              if (line.result().files().stream().noneMatch(part -> lost.contains(part.name()))) {
                out.write(line);
                remember(line);
              }
            });
      }
      store.replace(folder.draft(), folder.journal(number));
      folder.deleteJournals(journals);
      delete(waiting.stream().map(part -> Locations.child(folder.path(), part)));
      for (Path old : folder.allWork()) {
        store.deleteBusy(old);
      }
      parts(path()).forEach(this::countPart);
      store.makeFolders(work);
      JournalWriter log = new JournalWriter(store.createLog(folder.journal(number + 1)));
      journal = log;
      log.write(
          new JournalHeader(
              JournalHeader.State.RESUMED, head.settings(), head.application(), false, "", ""));
      log.flush();
    }

    private void delete(Stream<Path> files) throws IOException {
      for (Path file : files.toList()) {
        store.delete(file);
      }
    }

    private void remember(JournalEntry line) {
      InputStamp file = line.stamp();
      List<Integer> images =
          List.copyOf(line.result().frames().stream().map(InputResult.Rows::index).toList());
      done.put(file.name(), new Done(file.size(), file.modified(), file.others(), images));
      line.result().files().forEach(part -> countPart(part.name()));
    }

    private void countPart(String name) {
      Matcher part = PART.matcher(name);
      if (part.matches()) {
        lastPart = Math.max(lastPart, Integer.parseInt(part.group(1)));
      }
    }

    public int filesDone() {
      return done.size();
    }

    /** What the ledger has of a file of this name. */
    public Optional<Done> find(String file) {
      return Optional.ofNullable(done.get(file));
    }

    /** A new name under which a part can be written. */
    public Path draft(String extension) {
      return Locations.child(work, UUID.randomUUID() + "." + extension);
    }

    /**
     * Records files as done, and makes their part appear. After a failure, nothing more is taken.
     *
     * @param draft null if the files add no image
     */
    public synchronized void publish(@Nullable Path draft, Map<String, Done> files)
        throws OutputException {
      JournalWriter log = journal;
      journal = null;
      try {
        if (log == null) {
          throw new IOException("the run was stopped");
        }
        lock.verify();
        List<InputResult.Stored> part = draft == null ? List.of() : List.of(enqueue(draft));
        List<JournalEntry> lines = new ArrayList<>();
        files.forEach((name, file) -> lines.add(line(name, file, part)));
        for (JournalEntry line : lines) {
          log.write(line);
        }
        log.flush();
        for (InputResult.Stored waiting : part) {
          store.move(
              Locations.child(folder.path(), waiting.name()),
              Locations.child(path(), waiting.name()));
        }
        lines.forEach(this::remember);
        journal = log;
      } catch (IOException failure) {
        IOUtils.closeStream(log);
        throw OutputException.of(name(), failure);
      }
    }

    private InputResult.Stored enqueue(Path draft) throws IOException {
      String extension = draft.getName().substring(draft.getName().lastIndexOf('.'));
      String name = String.format(Locale.ROOT, "%s%08d%s", PREFIX, lastPart + 1, extension);
      long size = new FileTree(folder.conf()).find(draft).map(FileEntry::length).orElse(0L);
      store.move(draft, Locations.child(folder.path(), name));
      return new InputResult.Stored(name, size, InputResult.Stored.ANY_TIME);
    }

    @Override
    public synchronized void close() throws IOException {
      try (lock;
          JournalWriter unused = journal) {
        journal = null;
        store.deleteBusy(work);
      }
    }
  }

  private static JournalEntry line(String name, Done file, List<InputResult.Stored> part) {
    List<InputResult.Rows> images =
        file.images().stream().map(index -> new InputResult.Rows(index, List.of())).toList();
    return new JournalEntry(
        new InputStamp(name, file.size(), file.modified(), file.fingerprint()),
        new InputResult(images, part, List.of(), List.of()),
        null,
        false);
  }
}
