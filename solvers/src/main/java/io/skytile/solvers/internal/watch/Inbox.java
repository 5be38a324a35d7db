package io.skytile.solvers.internal.watch;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.tiling.internal.placement.HostPacker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The listed files that are not done, and when to try each. It has no clock and no thread: times
 * are the caller's, in milliseconds.
 */
final class Inbox {
  /** A file that cannot be read may only be unfinished, until it has stood still this long. */
  static final long PATIENCE_MILLIS = 10_000;

  /** Its weights or permissions can be mended while the file itself stays the same. */
  private static final long FIRST_RETRY_MILLIS = 2_000;

  private static final long LAST_RETRY_MILLIS = 600_000;

  /** A file that can be read now, and when it got its present size and time. */
  record Arrival(InputFile file, long millis) {
    /** In bytes. */
    long cost() {
      return file.entry().length() + HostPacker.OPEN_COST_BYTES;
    }
  }

  /** Picks the files that a writer holds open. */
  interface OpenFiles {
    Set<InputFile> among(List<InputFile> files) throws IOException;
  }

  private enum State {
    WAITING,
    READY,
    TAKEN
  }

  private static final class Entry {
    final Arrival arrival;
    final long firstSeen;
    State state = State.WAITING;
    long due;
    long retryMillis = FIRST_RETRY_MILLIS;
    @Nullable BadInputException fault;
    boolean overdue;

    Entry(Arrival arrival, long firstSeen, long due) {
      this.arrival = arrival;
      this.firstSeen = firstSeen;
      this.due = due;
    }
  }

  private final long settleMillis;
  private final OpenFiles open;

  /** In the order of their arrival. */
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private long lastListing;

  Inbox(long settleMillis, OpenFiles open, long now) {
    this.settleMillis = settleMillis;
    this.open = open;
    this.lastListing = now;
  }

  /**
   * Takes a listing. Returns whether any file is new or has changed.
   *
   * @param epochMillis the same moment as {@code now}, on the clock of the files' times
   */
  boolean update(List<InputFile> listed, long now, long epochMillis) throws IOException {
    Set<String> names = new HashSet<>();
    List<InputFile> due = new ArrayList<>();
    boolean news = false;
    for (InputFile file : listed) {
      names.add(file.name());
      Entry entry = entries.get(file.name());
      if (entry == null || (entry.state != State.TAKEN && !same(entry.arrival.file(), file))) {
        // A file that was moved in with an old date came at some time since the last listing.
        long age = Math.max(0, epochMillis - file.entry().modifiedMillis());
        Arrival arrival = new Arrival(file, Math.max(lastListing, now - age));
        entry = new Entry(arrival, now, now + settleMillis);
        entries.remove(file.name());
        entries.put(file.name(), entry);
        news = true;
      }
      if (entry.state == State.WAITING && now >= entry.due) {
        due.add(file);
      }
    }
    entries
        .entrySet()
        .removeIf(at -> !names.contains(at.getKey()) && at.getValue().state != State.TAKEN);
    Set<InputFile> held = open.among(due);
    due.stream().filter(file -> !held.contains(file)).forEach(file -> of(file).state = State.READY);
    lastListing = now;
    return news;
  }

  static boolean same(InputFile one, InputFile other) {
    return one.entry().length() == other.entry().length()
        && one.entry().modifiedMillis() == other.entry().modifiedMillis();
  }

  /** The oldest ready files, until they fill so many bytes. Each must be answered for. */
  List<Arrival> take(long bytes) {
    List<Arrival> taken = new ArrayList<>();
    long room = bytes;
    for (Iterator<Entry> all = entries.values().iterator(); room > 0 && all.hasNext(); ) {
      Entry entry = all.next();
      if (entry.state == State.READY) {
        entry.state = State.TAKEN;
        taken.add(entry.arrival);
        room -= entry.arrival.cost();
      }
    }
    return taken;
  }

  boolean hasReady() {
    return entries.values().stream().anyMatch(entry -> entry.state == State.READY);
  }

  /** For a file that is done, or that changed while it was read. */
  void forget(InputFile file) {
    entries.remove(file.name());
  }

  void failed(InputFile file, BadInputException fault, long now) {
    Entry entry = of(file);
    entry.state = State.WAITING;
    entry.fault = fault;
    entry.due = now + entry.retryMillis;
    entry.retryMillis = Math.min(LAST_RETRY_MILLIS, 2 * entry.retryMillis);
  }

  /** The faults of files that have now stood still for too long; each is returned once. */
  List<BadInputException> newlyBad(long now) {
    List<BadInputException> bad = new ArrayList<>();
    for (Entry entry : entries.values()) {
      if (entry.fault != null && !entry.overdue && now - entry.firstSeen >= PATIENCE_MILLIS) {
        entry.overdue = true;
        bad.add(entry.fault);
      }
    }
    return bad;
  }

  /** Of all files whose last try failed. */
  List<BadInputException> faults() {
    return entries.values().stream().map(entry -> entry.fault).filter(Objects::nonNull).toList();
  }

  /** The files that are not done and have not failed. */
  List<InputFile> backlog() {
    return entries.values().stream()
        .filter(entry -> entry.fault == null)
        .map(entry -> entry.arrival.file())
        .toList();
  }

  private Entry of(InputFile file) {
    return Objects.requireNonNull(entries.get(file.name()));
  }
}
