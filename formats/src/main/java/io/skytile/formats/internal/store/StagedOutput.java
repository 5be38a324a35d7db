package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.io.SidecarNames;
import io.skytile.formats.internal.store.OutputStore.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.io.output.ProxyOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * An output that appears under its name only when it is whole. It grows in a hidden folder beside
 * its target, which {@link #close} or the end of the JVM removes.
 */
public final class StagedOutput implements Closeable {
  private static final String PREFIX = ".skytile-";

  private final OutputStore store;
  private final Path target;
  private final String shownName;
  private final Predicate<Path> replaceable;
  private final Path staging;
  private List<Path> madeFolders = List.of();
  private @Nullable AtExit cleanUp;
  private boolean closed;
  private boolean asWhole;

  private StagedOutput(
      OutputStore store, Path target, String shownName, Predicate<Path> replaceable, Path staging) {
    this.store = store;
    this.target = target;
    this.shownName = shownName;
    this.replaceable = replaceable;
    this.staging = staging;
  }

  /** Refuses a target file that exists, is one of the inputs, or cannot be made. Writes nothing. */
  public static void check(
      Configuration conf, Path target, boolean overwrite, Iterable<Path> inputs)
      throws OutputException {
    String name = ByteSources.displayName(target);
    try {
      OutputStore store = OutputStore.of(conf, target);
      Path file = store.qualify(target);
      Kind kind = store.kind(file);
      if (kind == Kind.FOLDER || kind == Kind.SPECIAL) {
        throw notAFile(name, kind);
      }
      if (kind == Kind.FILE) {
        checkHoldsNoInput(store, file, inputs);
        if (!overwrite) {
          throw exists(name);
        }
      }
      checkFolder(store, file.getParent(), name);
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  /** Refuses a folder that cannot be written to or made. Writes nothing. */
  public static void checkFolder(Configuration conf, Path folder) throws OutputException {
    try {
      OutputStore store = OutputStore.of(conf, folder);
      checkFolder(store, store.qualify(folder), ByteSources.displayName(folder));
    } catch (IOException failure) {
      throw OutputException.of(ByteSources.displayName(folder), failure);
    }
  }

  /** Refuses a file or folder that is, or holds, one of the inputs. */
  public static void checkHoldsNoInput(OutputStore store, Path target, Iterable<Path> inputs)
      throws IOException {
    for (Path input : inputs) {
      if (store.holds(target, Section.strip(input))) {
        throw new OutputException(
            ByteSources.displayName(target),
            "that would overwrite the input " + ByteSources.displayName(input),
            "Choose another name.");
      }
    }
  }

  private static void checkFolder(OutputStore store, Path folder, String name) throws IOException {
    List<Path> missing = store.missingFolders(folder);
    Path nearest = missing.isEmpty() ? folder : missing.get(missing.size() - 1).getParent();
    if (store.kind(nearest) != Kind.FOLDER) {
      throw new OutputException(
          name, ByteSources.displayName(nearest) + " is not a folder", "Choose another name.");
    }
    store.checkWritable(nearest);
  }

  private static OutputException exists(String name) {
    return new OutputException(name, "it already exists", "Add --overwrite to replace it.");
  }

  private static OutputException notAFile(String name, Kind kind) {
    return new OutputException(
        name, kind == Kind.FOLDER ? "it is a folder" : "it is a device or pipe", "Name a file.");
  }

  /** Makes the staging folder for a file or folder, and any missing folders above it. */
  public static StagedOutput begin(Configuration conf, Path target, boolean overwrite)
      throws OutputException {
    return begin(conf, target, file -> overwrite);
  }

  /** The same, where only some of the files that are in the way may be replaced. */
  public static StagedOutput begin(Configuration conf, Path target, Predicate<Path> replaceable)
      throws OutputException {
    try {
      OutputStore store = OutputStore.of(conf, target);
      Path name = store.qualify(target);
      // Inside a folder that exists, since its parent may be read-only or on another disk.
      Path home = store.kind(name) == Kind.FOLDER ? name : name.getParent();
      String run = conf.get(ClusterRun.KEY, "");
      String random = Long.toHexString(ThreadLocalRandom.current().nextLong());
      Path staging = new Path(home, PREFIX + (run.isEmpty() ? "" : run + "-") + random);
      StagedOutput output =
          new StagedOutput(store, name, ByteSources.displayName(name), replaceable, staging);
      output.madeFolders = store.missingFolders(home);
      output.removeEarlierAttempts(run);
      output.makeStaging();
      return output;
    } catch (IOException failure) {
      throw OutputException.of(ByteSources.displayName(target), failure);
    }
  }

  /** Stages in a folder that may hold earlier work, and that the caller removes. */
  public static StagedOutput within(
      Path staging, OutputStore store, Path target, String shownName, Predicate<Path> replaceable)
      throws IOException {
    StagedOutput output = new StagedOutput(store, target, shownName, replaceable, staging);
    output.makeFolders();
    return output;
  }

  /** The {@link #result} within a staging folder. */
  public static Path resultIn(Path staging, Path target) {
    return Locations.child(new Path(staging, "result"), target.getName());
  }

  /** The {@link #scratch} within a staging folder. */
  public static Path scratchIn(Path staging) {
    return new Path(staging, "scratch");
  }

  /** A master that was killed outright could not clean up, so the next attempt does. */
  private void removeEarlierAttempts(String run) throws IOException {
    if (!run.contains(".") || run.endsWith(".1") || !madeFolders.isEmpty()) {
      return;
    }
    String application = PREFIX + run.substring(0, run.lastIndexOf('.') + 1);
    for (String name : store.list(staging.getParent())) {
      if (name.startsWith(application) && !name.startsWith(PREFIX + run + "-")) {
        store.delete(Locations.child(staging.getParent(), name));
      }
    }
  }

  private void makeStaging() throws IOException {
    cleanUp = new AtExit(ByteSources.displayName(staging), this::discard);
    try {
      makeFolders();
    } catch (IOException failure) {
      try (this) {
        throw failure;
      }
    }
  }

  private synchronized void makeFolders() throws IOException {
    store.makeFolders(result().getParent());
    store.makeFolders(scratch());
  }

  /** The final name, qualified. */
  public Path target() {
    return target;
  }

  /** Where to write the file, or make the folder. Files put beside it land beside the target. */
  public Path result() {
    return resultIn(staging, target);
  }

  /** A folder for parts and other files that do not outlive the run. */
  public Path scratch() {
    return scratchIn(staging);
  }

  /** A folder, not yet made, for files that a resumed run finds again until one commits. */
  public Path extras() {
    return new Path(staging, "extras");
  }

  public OutputStore store() {
    return store;
  }

  /** A buffered stream into {@link #result}, whose failures name the target. */
  public OutputStream create() throws OutputException {
    return streamTo(result());
  }

  /** The same into a file within {@link #result}, which becomes a folder. */
  public OutputStream create(String file) throws OutputException {
    return streamTo(Locations.child(result(), file));
  }

  private OutputStream streamTo(Path file) throws OutputException {
    try {
      if (!file.equals(result())) {
        store.makeFolders(result());
      }
      return new ProxyOutputStream(store.create(file)) {
        @Override
        protected void handleIOException(IOException failure) throws OutputException {
          throw OutputException.of(shownName, failure);
        }
      };
    } catch (IOException failure) {
      throw OutputException.of(shownName, failure);
    }
  }

  /** Lets the commit put a file or a folder in the place of either, and join no folders. */
  public synchronized void replaceAsWhole() {
    asWhole = true;
  }

  /**
   * Gives the result its name. A folder's files join those of a folder that already exists, and
   * replace only files of the same name.
   */
  public synchronized void commit() throws OutputException {
    try {
      if (closed) {
        throw new IOException("the run was stopped");
      }
      List<Move> moves = new ArrayList<>();
      Path results = result().getParent();
      for (String sidecar : store.list(results)) {
        if (!sidecar.equals(target.getName())) {
          plan(
              Locations.child(results, sidecar),
              Locations.child(target.getParent(), sidecar),
              moves);
        }
      }
      if (asWhole
          && store.kind(target) != Kind.ABSENT
          && (store.kind(target) == Kind.FOLDER || store.kind(result()) == Kind.FOLDER)) {
        planExchange(moves);
      } else {
        plan(result(), target, moves);
      }
      List<Path> stale = staleSidecars(moves);
      for (Move move : moves) {
        if (move.replaces()) {
          store.replace(move.from(), move.to());
        } else {
          store.move(move.from(), move.to());
        }
      }
      for (Path sidecar : stale) {
        store.delete(sidecar);
      }
      madeFolders = List.of();
    } catch (IOException failure) {
      throw OutputException.of(shownName, failure);
    }
  }

  /** What other programs keep beside the images that may be replaced. It would now be wrong. */
  private List<Path> staleSidecars(List<Move> moves) throws IOException {
    Map<Path, NavigableSet<String>> folders = new HashMap<>();
    Set<Path> fresh = moves.stream().map(Move::to).collect(Collectors.toSet());
    List<Path> stale = new ArrayList<>();
    for (Move move : moves) {
      Path folder = move.to().getParent();
      if (SidecarNames.isImage(move.to().getName()) && replaceable.test(move.to())) {
        NavigableSet<String> names = folders.get(folder);
        if (names == null) {
          names = new TreeSet<>(store.list(folder));
          folders.put(folder, names);
        }
        for (String name : SidecarNames.stale(move.to().getName(), names)) {
          Path sidecar = Locations.child(folder, name);
          if (!fresh.contains(sidecar) && store.kind(sidecar) == Kind.FILE) {
            stale.add(sidecar);
          }
        }
      }
    }
    return stale;
  }

  /** No rename replaces a folder, so the old output moves into the staging folder first. */
  private void planExchange(List<Move> moves) throws IOException {
    if (!replaceable.test(target)) {
      throw exists(ByteSources.displayName(target));
    }
    Path old = new Path(staging, "replaced");
    store.delete(old);
    moves.add(new Move(target, old, false));
    moves.add(new Move(result(), target, false));
  }

  /** Finds every clash before the first rename. */
  private void plan(Path from, Path to, List<Move> moves) throws IOException {
    Kind present = store.kind(to);
    if (present == Kind.ABSENT) {
      moves.add(new Move(from, to, false));
    } else if (present == Kind.FOLDER && store.kind(from) == Kind.FOLDER) {
      for (String name : store.list(from)) {
        plan(Locations.child(from, name), Locations.child(to, name), moves);
      }
    } else if (present != Kind.FILE) {
      throw notAFile(ByteSources.displayName(to), present);
    } else if (replaceable.test(to)) {
      moves.add(new Move(from, to, true));
    } else {
      throw exists(ByteSources.displayName(to));
    }
  }

  /** Removes the staging folder, and with it the result unless that was committed. */
  @Override
  public void close() throws IOException {
    if (cleanUp != null) {
      cleanUp.close();
    } else {
      refuseCommit();
    }
  }

  private synchronized void refuseCommit() {
    closed = true;
  }

  private synchronized void discard() throws IOException {
    refuseCommit();
    if (store.kind(staging) != Kind.ABSENT) {
      store.deleteBusy(staging);
    }
    for (Path folder : madeFolders) {
      store.deleteIfEmpty(folder);
    }
  }

  private record Move(Path from, Path to, boolean replaces) {}
}
