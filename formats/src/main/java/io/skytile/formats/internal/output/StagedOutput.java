package io.skytile.formats.internal.output;

import io.skytile.formats.internal.output.OutputStore.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;

/**
 * An output that appears under its name only when it is whole. It grows in a hidden folder beside
 * its target, which {@link #close} or the end of the JVM removes.
 */
public final class StagedOutput implements Closeable {
  /** After Spark has stopped its tasks, and before Hadoop closes its file systems. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 5;

  private static final int DELETE_ATTEMPTS = 5;
  private static final String PREFIX = ".skytile-";

  /** A cluster application's ID.ATTEMPT, which its master sets. */
  private static final String RUN_KEY = "skytile.run";

  private final OutputStore store;
  private final Path target;
  private final boolean overwrite;
  private final Path staging;
  private final List<Path> madeFolders;
  private final Runnable hook = this::discardAtExit;
  private boolean closed;

  private StagedOutput(OutputStore store, Path target, boolean overwrite, String run)
      throws IOException {
    this.store = store;
    this.target = target;
    this.overwrite = overwrite;
    // Inside a folder that exists, since its parent may be read-only or on another disk.
    Path home = store.kind(target) == Kind.FOLDER ? target : target.getParent();
    this.madeFolders = missingFolders(store, home);
    String random = Long.toHexString(ThreadLocalRandom.current().nextLong());
    this.staging = new Path(home, PREFIX + (run.isEmpty() ? "" : run + "-") + random);
  }

  /** Refuses a target file that exists, is one of the inputs, or cannot be made. Writes nothing. */
  public static void check(
      Configuration conf, Path target, boolean overwrite, Iterable<Path> inputs)
      throws OutputException {
    String name = OutputStore.display(target);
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
      checkFolder(store, store.qualify(folder), OutputStore.display(folder));
    } catch (IOException failure) {
      throw OutputException.of(OutputStore.display(folder), failure);
    }
  }

  /** Refuses a file or folder that is, or holds, one of the inputs. */
  public static void checkHoldsNoInput(OutputStore store, Path target, Iterable<Path> inputs)
      throws IOException {
    for (Path input : inputs) {
      if (store.holds(target, input)) {
        throw new OutputException(
            OutputStore.display(target),
            "that would overwrite the input " + OutputStore.display(input),
            "Choose another name.");
      }
    }
  }

  private static void checkFolder(OutputStore store, Path folder, String name) throws IOException {
    List<Path> missing = missingFolders(store, folder);
    Path nearest = missing.isEmpty() ? folder : missing.get(missing.size() - 1).getParent();
    if (store.kind(nearest) != Kind.FOLDER) {
      throw new OutputException(
          name, OutputStore.display(nearest) + " is not a folder", "Choose another name.");
    }
    store.checkWritable(nearest);
  }

  /** A folder and its ancestors as far as they do not exist, innermost first. */
  private static List<Path> missingFolders(OutputStore store, Path folder) throws IOException {
    List<Path> missing = new ArrayList<>();
    for (Path at = folder; !at.isRoot() && store.kind(at) == Kind.ABSENT; at = at.getParent()) {
      missing.add(at);
    }
    return missing;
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
    try {
      OutputStore store = OutputStore.of(conf, target);
      String run = conf.get(RUN_KEY, "");
      StagedOutput output = new StagedOutput(store, store.qualify(target), overwrite, run);
      output.removeEarlierAttempts(run);
      output.makeStaging();
      return output;
    } catch (IOException failure) {
      throw OutputException.of(OutputStore.display(target), failure);
    }
  }

  /** A master that was killed outright could not clean up, so the next attempt does. */
  private void removeEarlierAttempts(String run) throws IOException {
    if (!run.contains(".") || run.endsWith(".1") || !madeFolders.isEmpty()) {
      return;
    }
    String application = PREFIX + run.substring(0, run.lastIndexOf('.') + 1);
    for (String name : store.list(staging.getParent())) {
      if (name.startsWith(application) && !name.startsWith(PREFIX + run + "-")) {
        store.delete(OutputStore.child(staging.getParent(), name));
      }
    }
  }

  private synchronized void makeStaging() throws IOException {
    ShutdownHookManager.get().addShutdownHook(hook, HOOK_PRIORITY, 1, TimeUnit.MINUTES);
    try {
      store.makeFolders(result().getParent());
      store.makeFolders(scratch());
    } catch (IOException failure) {
      close();
      throw failure;
    }
  }

  /** The final name, qualified. */
  public Path target() {
    return target;
  }

  /** Where to write the file, or make the folder. Files put beside it land beside the target. */
  public Path result() {
    return OutputStore.child(new Path(staging, "result"), target.getName());
  }

  /** A folder for parts and other files that do not outlive the run. */
  public Path scratch() {
    return new Path(staging, "scratch");
  }

  public OutputStore store() {
    return store;
  }

  /** A buffered stream into {@link #result}, whose failures name the target. */
  public OutputStream create() throws OutputException {
    String name = OutputStore.display(target);
    try {
      return new NamedStream(name, store.create(result()));
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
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
              OutputStore.child(results, sidecar),
              OutputStore.child(target.getParent(), sidecar),
              moves);
        }
      }
      plan(result(), target, moves);
      for (Move move : moves) {
        if (move.replaces()) {
          store.replace(move.from(), move.to());
        } else {
          store.move(move.from(), move.to());
        }
      }
      madeFolders.clear();
    } catch (IOException failure) {
      throw OutputException.of(OutputStore.display(target), failure);
    }
  }

  /** Finds every clash before the first rename. */
  private void plan(Path from, Path to, List<Move> moves) throws IOException {
    Kind present = store.kind(to);
    if (present == Kind.ABSENT) {
      moves.add(new Move(from, to, false));
    } else if (present == Kind.FOLDER && store.kind(from) == Kind.FOLDER) {
      for (String name : store.list(from)) {
        plan(OutputStore.child(from, name), OutputStore.child(to, name), moves);
      }
    } else if (present != Kind.FILE) {
      throw notAFile(OutputStore.display(to), present);
    } else if (overwrite) {
      moves.add(new Move(from, to, true));
    } else {
      throw exists(OutputStore.display(to));
    }
  }

  /** Removes the staging folder, and with it the result unless that was committed. */
  @Override
  public void close() throws IOException {
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(hook);
    }
    discard();
  }

  private void discardAtExit() {
    try {
      discard();
    } catch (IOException failure) {
      System.err.println("Could not remove " + OutputStore.display(staging) + "; delete it.");
    }
  }

  private synchronized void discard() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    deleteStaging();
    for (Path folder : madeFolders) {
      if (store.kind(folder) == Kind.FOLDER && store.list(folder).isEmpty()) {
        store.delete(folder);
      }
    }
  }

  /** Tasks that are being cancelled may still add or remove a part. */
  private void deleteStaging() throws IOException {
    for (int attempt = 1; store.kind(staging) != Kind.ABSENT; attempt++) {
      try {
        store.delete(staging);
        return;
      } catch (IOException failure) {
        if (attempt == DELETE_ATTEMPTS) {
          throw failure;
        }
      }
    }
  }

  private record Move(Path from, Path to, boolean replaces) {}
}
