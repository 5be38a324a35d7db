package io.skytile.formats.internal.ledger;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the journals beside an output say, read without the lock. */
final class EarlierRuns {
  /** Newest first. */
  private final List<JournalHeader> heads = new ArrayList<>();

  private final List<Integer> numbers = new ArrayList<>();
  private final Map<String, JournalEntry> lines = new LinkedHashMap<>();
  private final Set<InputResult.Stored> written = new HashSet<>();

  /** Files whose recorded time is from before a move that changes it. */
  private final Set<InputResult.Stored> staged = new HashSet<>();

  /** No earlier run. */
  EarlierRuns() {}

  /** Reads the heads of those journals that count. */
  EarlierRuns(LedgerFolder folder, List<Integer> journals) throws IOException {
    String output = folder.stamp(folder.target());
    for (int i = journals.size() - 1; i >= 0; i--) {
      JournalHeader head;
      try (JournalReader reader = folder.read(journals.get(i))) {
        head = reader.head().orElse(null);
      }
      // A finished journal is written before the output is renamed, and outlives its removal.
      if (head != null
          && (head.state() != JournalHeader.State.FINISHED
              || LedgerFolder.matches(head.output(), output))) {
        heads.add(head);
        numbers.add(journals.get(i));
        if (head.state() != JournalHeader.State.RESUMED) {
          break;
        }
      }
    }
  }

  void readLines(LedgerFolder folder) throws IOException {
    for (int i = numbers.size() - 1; i >= 0; i--) {
      boolean unfinished = heads.get(i).state() != JournalHeader.State.FINISHED;
      read(
          folder,
          numbers.get(i),
          line -> {
            lines.put(line.stamp().name(), line);
            written.addAll(line.result().files());
            if (unfinished && folder.store().movesByCopying()) {
              staged.addAll(line.result().files());
            }
          });
    }
  }

  /** Oldest first, without keeping them. */
  void forEachLine(LedgerFolder folder, JournalReader.Taker taker) throws IOException {
    for (int i = numbers.size() - 1; i >= 0; i--) {
      read(folder, numbers.get(i), taker);
    }
  }

  private static void read(LedgerFolder folder, int number, JournalReader.Taker taker)
      throws IOException {
    try (JournalReader reader = folder.read(number)) {
      reader.head();
      reader.forEach(taker);
    }
  }

  /**
   * Takes over the copies that a commit had made of staged files when it was killed.
   *
   * @param remains finds them, and the staged files that are still there
   */
  void adoptCopies(SurvivingWork remains) throws IOException {
    if (staged.isEmpty()) {
      return;
    }
    Map<InputResult.Stored, InputResult.Stored> moved = new HashMap<>();
    for (InputResult.Stored file : staged) {
      InputResult.Stored copy = remains.inOutput(file);
      written.add(copy);
      if (!remains.isStaged(file)) {
        moved.put(file, copy);
      }
    }
    lines.replaceAll(
        (name, line) ->
            line.withFiles(
                line.result().files().stream()
                    .map(file -> moved.getOrDefault(file, file))
                    .toList()));
  }

  Optional<JournalHeader> latest() {
    return heads.stream().findFirst();
  }

  /** Whether the output that is there is that of a finished run. */
  boolean finished() {
    return heads.stream().anyMatch(head -> head.state() == JournalHeader.State.FINISHED);
  }

  /** Whether an unfinished run had leave to replace what it found. */
  boolean overwrite() {
    return heads.stream().anyMatch(JournalHeader::overwrite);
  }

  /** The latest line of each input, by its name. */
  Map<String, JournalEntry> lines() {
    return lines;
  }

  boolean wrote(InputResult.Stored file) {
    return written.contains(file);
  }
}
