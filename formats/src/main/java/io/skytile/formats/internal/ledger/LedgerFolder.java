package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.ClusterRun;
import io.skytile.formats.internal.store.OutputStore;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Where an output's ledger lies, and what is in it: numbered journals, the lock, and a folder of
 * unfinished work.
 *
 * @param target the output, qualified
 * @param ofFolder whether the output is a folder that others may have files in too
 */
record LedgerFolder(
    Configuration conf, OutputStore store, Path target, boolean ofFolder, Path path) {
  private static final Pattern JOURNAL = Pattern.compile("\\d{6,9}\\.jsonl");
  private static final String WORK = "work-";
  private static final String OR_LATER = " or later";
  private static final String INSIDE = ".skytile.ledger";

  /** At up to four bytes each, this many leave room within the usual limit of 255 bytes. */
  private static final int SHORTENED_CODE_POINTS = 50;

  private static final int MAX_NAME_BYTES = 240;

  /** Beside the output; inside an output folder that cannot be renamed into from there. */
  static LedgerFolder of(Configuration conf, Path output, boolean ofFolder) throws IOException {
    OutputStore store = OutputStore.of(conf, output);
    Path target = store.qualify(output);
    Path inside = Locations.child(target, INSIDE);
    boolean within =
        target.isRoot()
            || (ofFolder
                && store.kind(target) == OutputStore.Kind.FOLDER
                && (store.kind(inside) == OutputStore.Kind.FOLDER
                    || !store.isFedFromParent(target)));
    return new LedgerFolder(
        conf,
        store,
        target,
        ofFolder,
        within
            ? inside
            : Locations.child(target.getParent(), "." + fitting(target.getName()) + ".ledger"));
  }

  private static String fitting(String name) {
    return name.getBytes(StandardCharsets.UTF_8).length <= MAX_NAME_BYTES
        ? name
        : name.substring(0, name.offsetByCodePoints(0, SHORTENED_CODE_POINTS))
            + Integer.toHexString(name.hashCode());
  }

  /** The output as messages show it. */
  String outputName() {
    return ByteSources.displayName(target) + (ofFolder && !target.isRoot() ? "/" : "");
  }

  /** The journals' numbers, oldest first. */
  List<Integer> journals() throws IOException {
    return names().stream()
        .filter(name -> JOURNAL.matcher(name).matches())
        .map(name -> Integer.valueOf(name.substring(0, name.indexOf('.'))))
        .sorted()
        .toList();
  }

  Path journal(int number) {
    return Locations.child(path, String.format(Locale.ROOT, "%06d.jsonl", number));
  }

  /** Where a journal is written that must appear whole. */
  Path draft() {
    return Locations.child(path, "draft");
  }

  /** The cluster application that this process is the master of, or empty. */
  String application() {
    return ClusterRun.application(conf);
  }

  JournalReader read(int number) throws IOException {
    return new JournalReader(
        ByteSources.displayName(journal(number)), store.openLog(journal(number)));
  }

  void deleteJournals(List<Integer> numbers) throws IOException {
    for (int number : numbers) {
      store.deleteLog(journal(number));
    }
  }

  /** The work that earlier runs left. */
  Optional<Path> work() throws IOException {
    return allWork().stream().findAny();
  }

  /** In an object store, a late task can bring back a folder that was removed. */
  List<Path> allWork() throws IOException {
    return names().stream()
        .filter(name -> name.startsWith(WORK))
        .map(name -> Locations.child(path, name))
        .toList();
  }

  Path newWork() {
    return Locations.child(path, WORK + Long.toHexString(ThreadLocalRandom.current().nextLong()));
  }

  private List<String> names() throws IOException {
    return store.kind(path) == OutputStore.Kind.FOLDER ? store.list(path) : List.of();
  }

  /** What a finished journal remembers of the output at this place; empty if nothing is there. */
  String stamp(Path place) throws IOException {
    if (ofFolder) {
      return store.kind(place) == OutputStore.Kind.FOLDER ? "folder" : "";
    }
    return new FileTree(conf).stamp(place);
  }

  /** What is known of the stamp that a staged output will have once it has been moved. */
  String stampAfterMove(Path staged) throws IOException {
    return stamp(staged) + (store.movesByCopying() ? OR_LATER : "");
  }

  /** Whether the output's stamp is the one that a journal remembers. */
  static boolean matches(String remembered, String stamp) {
    if (!remembered.endsWith(OR_LATER) || stamp.isEmpty()) {
      return remembered.equals(stamp);
    }
    String[] then = remembered.split(" ", -1);
    String[] now = stamp.split(" ", -1);
    return then[0].equals(now[0]) && NumberUtils.toLong(now[1]) >= NumberUtils.toLong(then[1]);
  }
}
