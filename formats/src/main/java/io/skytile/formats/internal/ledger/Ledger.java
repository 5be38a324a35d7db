package io.skytile.formats.internal.ledger;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileVersions;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.BadInputs;
import io.skytile.formats.internal.store.ClusterRun;
import io.skytile.formats.internal.store.OutputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Which of a job's inputs are finished, and what each gave or why it was skipped. Opening one takes
 * over what earlier runs finished, and writes nothing. Inputs go by their positions. Thread-safe.
 */
public final class Ledger {

  private final LedgerFolder folder;
  private final RunPolicy bulk;
  private final boolean overwrite;
  private final List<InputStamp> stamps;
  private final List<Integer> journals;
  private final EarlierRuns past;
  private final SurvivingWork remains;
  private final @Nullable JournalEntry[] lines;
  private final List<JournalEntry> unwritten = new ArrayList<>();
  private final int resumed;

  private Ledger(LedgerFolder folder, RunPolicy bulk, boolean overwrite, List<InputStamp> inputs)
      throws IOException {
    this.folder = folder;
    this.bulk = bulk;
    this.overwrite = overwrite;
    this.stamps = inputs.stream().map(stamp -> stamp.with(bulk.shared())).toList();
    this.journals = bulk.mode() == RunPolicy.Mode.PLAIN ? List.of() : folder.journals();
    this.past = readPast(folder, bulk, journals);
    this.remains =
        new SurvivingWork(folder, past.lines().isEmpty() ? null : folder.work().orElse(null));
    past.adoptCopies(remains);
    this.lines = new JournalEntry[stamps.size()];
    int found = 0;
    for (int input = 0; input < lines.length; input++) {
      JournalEntry line = past.lines().get(stamps.get(input).name());
      if (line != null && line.stamp().equals(stamps.get(input)) && stillHolds(line)) {
        lines[input] = line;
        found++;
      }
    }
    this.resumed = found;
  }

  /** The ledger of an output that is replaced as a whole. Refuses changed settings. */
  public static Ledger ofFile(
      Configuration conf, Path output, RunPolicy bulk, boolean overwrite, List<InputStamp> inputs)
      throws IOException {
    return open(conf, output, false, bulk, overwrite, inputs);
  }

  /** The ledger of a folder that results are added to. Refuses changed settings. */
  public static Ledger ofFolder(
      Configuration conf, Path output, RunPolicy bulk, boolean overwrite, List<InputStamp> inputs)
      throws IOException {
    return open(conf, output, true, bulk, overwrite, inputs);
  }

  private static Ledger open(
      Configuration conf,
      Path output,
      boolean ofFolder,
      RunPolicy bulk,
      boolean overwrite,
      List<InputStamp> inputs)
      throws IOException {
    try {
      return new Ledger(LedgerFolder.of(conf, output, ofFolder), bulk, overwrite, inputs);
    } catch (BadInputException newerVersion) {
      throw newerVersion;
    } catch (IOException failure) {
      throw OutputException.of(ByteSources.displayName(output), failure);
    }
  }

  private static EarlierRuns readPast(LedgerFolder folder, RunPolicy bulk, List<Integer> journals)
      throws IOException {
    boolean restarted = ClusterRun.isLaterAttempt(folder.conf());
    if (journals.isEmpty() || (bulk.mode() == RunPolicy.Mode.FRESH && !restarted)) {
      return new EarlierRuns();
    }
    EarlierRuns past = new EarlierRuns(folder, journals);
    JournalHeader latest = past.latest().orElse(null);
    if (latest == null
        || (bulk.mode() == RunPolicy.Mode.FRESH
            && !latest.application().equals(folder.application()))) {
      return new EarlierRuns();
    }
    Optional<String> change = SettingsChange.between(latest.settings(), bulk.settings());
    if (change.isPresent() && bulk.mode() == RunPolicy.Mode.RESUME) {
      throw new OutputException(
          folder.outputName(),
          "it cannot be resumed with other settings: " + change.get(),
          "Restore them, or start again with --overwrite in place of --resume.");
    } else if (change.isPresent()) {
      return new EarlierRuns();
    }
    past.readLines(folder);
    return past;
  }

  /** A change of permissions mends a file without changing its size or time. */
  private boolean stillHolds(JournalEntry line) throws IOException {
    BadInputException fault = line.fault();
    if (fault == null) {
      return remains.claim(line.result());
    }
    return !bulk.strict() && (!line.unopened() || cannotOpen(fault));
  }

  private boolean cannotOpen(BadInputException fault) {
    try {
      String file = fault.file();
      Path path = Locations.resolve(file.startsWith("/") ? "file://" + file : file, folder.conf());
      ByteSources.openStored(path, folder.conf()).close();
      return false;
    } catch (IOException unopened) {
      return true;
    }
  }

  /** A ledger of the same inputs in which all are pending, and which is never stored. */
  public Ledger blank() throws IOException {
    return new Ledger(folder, bulk.in(RunPolicy.Mode.PLAIN), overwrite, stamps);
  }

  public RunPolicy policy() {
    return bulk;
  }

  /** The output as messages show it. */
  public String outputName() {
    return folder.outputName();
  }

  /** The number of inputs that earlier runs had finished. */
  public int resumed() {
    return resumed;
  }

  /** Whether an unfinished or finished run of the same settings came before. */
  public boolean continues() {
    return past.latest().isPresent();
  }

  /** Whether the output that is there is that of a finished run of the same settings. */
  public boolean ownsOutput() {
    return past.finished();
  }

  /** Whether this run, or the unfinished one that it continues, was given leave to overwrite. */
  public boolean overwrites() {
    return overwrite || past.overwrite();
  }

  /** Whether a file below the output folder is as an earlier run wrote it. */
  public synchronized boolean owns(String name) throws IOException {
    FileEntry file = past.lines().isEmpty() ? null : remains.find(folder.target(), name);
    return file != null
        && past.wrote(new InputResult.Stored(name, file.length(), file.modifiedMillis()));
  }

  /** Whether an earlier run dealt with an input of this name, even if it has changed since. */
  public boolean knows(int input) {
    return past.lines().containsKey(stamps.get(input).name());
  }

  /** The inputs of earlier runs that this one lacks. */
  public List<String> unlisted() {
    return unlistedLines().stream().map(line -> line.stamp().name()).toList();
  }

  private List<JournalEntry> unlistedLines() {
    if (past.lines().isEmpty()) {
      return List.of();
    }
    Map<String, JournalEntry> others = new LinkedHashMap<>(past.lines());
    stamps.forEach(stamp -> others.remove(stamp.name()));
    return List.copyOf(others.values());
  }

  /**
   * Whether a finished run left nothing to do.
   *
   * @param recipe what the output depends on besides its inputs and settings
   */
  public boolean isCurrent(String recipe) {
    return resumed == lines.length
        && past.latest()
            .filter(
                head ->
                    head.state() == JournalHeader.State.FINISHED
                        && head.digest().equals(digest(recipe)))
            .isPresent();
  }

  /** Two checksums, since a cryptographic hash is slow to load and nobody forges a ledger. */
  private String digest(String recipe) {
    CRC32 first = new CRC32();
    CRC32C second = new CRC32C();
    Stream.concat(Stream.of(recipe), stamps.stream().map(InputStamp::text))
        .map(text -> (text + "\n").getBytes(StandardCharsets.UTF_8))
        .forEachOrdered(
            bytes -> {
              first.update(bytes);
              second.update(bytes);
            });
    return Long.toHexString(first.getValue() << Integer.SIZE | second.getValue());
  }

  public int inputs() {
    return lines.length;
  }

  public synchronized boolean isPending(int input) {
    return lines[input] == null;
  }

  public List<Integer> pending() {
    return IntStream.range(0, lines.length).filter(this::isPending).boxed().toList();
  }

  /** What an input gave; empty if it is pending or was skipped. */
  public synchronized Optional<InputResult> result(int input) {
    JournalEntry line = lines[input];
    return line == null || line.fault() != null ? Optional.empty() : Optional.of(line.result());
  }

  /** Does nothing if the input was skipped. The line is stored at the run's next flush. */
  public void finish(int input, InputResult result) {
    add(input, new JournalEntry(stamps.get(input), result, null, false));
  }

  /** Leaves an input out for the first of its faults; a strict run throws that instead. */
  public void skip(int input, BadInputException fault) throws IOException {
    if (bulk.strict()) {
      throw OutputException.shown(fault);
    }
    bulk.onSkip().accept(fault);
    // Like a file that could not be opened, one that changed is tried again by the next run.
    boolean unopened =
        bulk.mode() != RunPolicy.Mode.PLAIN && (FileVersions.isChange(fault) || cannotOpen(fault));
    add(input, new JournalEntry(stamps.get(input), InputResult.NOTHING, fault, unopened));
  }

  /**
   * Skips an input if one of its files has changed since the listing. Says if it is still pending.
   */
  public boolean keepsIfAsListed(int input, List<InputFile> files) throws IOException {
    try {
      FileVersions.requireAsListed(isPending(input) ? files : List.of(), folder.conf());
    } catch (BadInputException changed) {
      skip(input, changed);
    }
    return isPending(input);
  }

  private synchronized void add(int input, JournalEntry line) {
    if (lines[input] == null) {
      lines[input] = line;
      unwritten.add(line);
    }
  }

  /** Why an input was skipped, if it was. */
  public synchronized Optional<BadInputException> fault(int input) {
    return Optional.ofNullable(lines[input]).map(JournalEntry::fault);
  }

  /** Drops the rows of a finished input's other images. Only for a run without a journal. */
  public synchronized void keepImages(int input, IntPredicate kept) {
    InputResult all = result(input).orElse(null);
    if (all != null) {
      List<InputResult.Rows> frames =
          all.frames().stream().filter(rows -> kept.test(rows.index())).toList();
      InputResult some = new InputResult(frames, all.files(), all.notes(), all.details());
      lines[input] = new JournalEntry(stamps.get(input), some, null, false);
    }
  }

  /** In the order of the inputs. */
  public List<BadInputException> faults() {
    return finished().stream().map(JournalEntry::fault).filter(Objects::nonNull).toList();
  }

  /** Fails if every input was skipped. */
  public void requireAnyGood() throws IOException {
    List<BadInputException> faults = faults();
    if (faults.size() == lines.length) {
      throw BadInputs.together(faults.stream().map(OutputException::shown).toList());
    }
  }

  /** The warnings of all finished inputs, without repeats. */
  public List<String> notes() {
    return finished().stream().flatMap(line -> line.result().notes().stream()).distinct().toList();
  }

  /** Locks the output and starts a journal. */
  public LedgerRun begin() throws IOException {
    if (bulk.mode() == RunPolicy.Mode.PLAIN) {
      return new LedgerRun(this, folder, remains);
    }
    JournalHeader.State state =
        continues() ? JournalHeader.State.RESUMED : JournalHeader.State.STARTED;
    JournalHeader head =
        new JournalHeader(state, bulk.settings(), folder.application(), overwrites(), "", "");
    return new LedgerRun(this, folder, remains, journals, head);
  }

  JournalHeader finishedHead(String output, String recipe) {
    return new JournalHeader(
        JournalHeader.State.FINISHED,
        bulk.settings(),
        folder.application(),
        false,
        output,
        digest(recipe));
  }

  /** A folder keeps the results of inputs that have gone, so its ledger keeps their lines. */
  List<JournalEntry> finishedLines() {
    List<JournalEntry> all = new ArrayList<>(finished());
    if (folder.ofFolder()) {
      all.addAll(unlistedLines());
    }
    return all;
  }

  /** Notes the times that a commit by copying has given the results. */
  synchronized void restamp() throws IOException {
    SurvivingWork committed = new SurvivingWork(folder, null);
    for (int input = 0; input < lines.length; input++) {
      JournalEntry line = lines[input];
      if (line != null) {
        List<InputResult.Stored> files = new ArrayList<>();
        for (InputResult.Stored file : line.result().files()) {
          files.add(committed.inOutput(file));
        }
        lines[input] = line.withFiles(files);
      }
    }
  }

  private synchronized List<JournalEntry> finished() {
    return Arrays.stream(lines).filter(Objects::nonNull).toList();
  }

  synchronized List<JournalEntry> takeUnwritten() {
    List<JournalEntry> taken = List.copyOf(unwritten);
    unwritten.clear();
    return taken;
  }

  /** Whether the folder of work holds anything that a later run could use. */
  boolean hasProgress() {
    return finished().stream().anyMatch(line -> line.fault() == null);
  }
}
