package io.skytile.formats.internal.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/** A clean-up that runs once: at {@link #close}, or else when a signal ends the JVM. */
public final class AtExit implements Closeable {
  /** After Spark has stopped its tasks, and before Hadoop closes its file systems. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 5;

  /** The newest first. Its monitor guards the two hooks' fields too. */
  private static final Deque<AtExit> OPEN = new ArrayDeque<>();

  private static @Nullable Thread ownHook;
  private static boolean inHadoopsHook;

  private final String leftover;
  private final Closeable cleanUp;
  private boolean started;

  /** Takes the name of what would be left if the clean-up failed. */
  public AtExit(String leftover, Closeable cleanUp) {
    this.leftover = leftover;
    this.cleanUp = cleanUp;
    synchronized (OPEN) {
      if (hasBegun()) {
        throw new IllegalStateException("The process is ending");
      }
      if (ownHook == null) {
        orderWithHadoop();
      }
      OPEN.push(this);
    }
  }

  /**
   * For a process that calls {@link #orderWithHadoop} before it uses Spark or a Hadoop file system.
   * Hadoop's manager of hooks parses all of Hadoop's defaults when the process ends.
   */
  public static void useOwnHook() {
    synchronized (OPEN) {
      if (ownHook == null && !inHadoopsHook) {
        ownHook = new Thread(AtExit::runAll, "skytile-clean-up");
        Runtime.getRuntime().addShutdownHook(ownHook);
      }
    }
  }

  /** From now on, clean-ups take their turn among the hooks of Spark and Hadoop. */
  public static void orderWithHadoop() {
    synchronized (OPEN) {
      if (inHadoopsHook || hasBegun()) {
        return;
      }
      ShutdownHookManager.get().addShutdownHook(AtExit::runAll, HOOK_PRIORITY, 2, TimeUnit.MINUTES);
      inHadoopsHook = true;
      if (ownHook != null) {
        Runtime.getRuntime().removeShutdownHook(ownHook);
      }
    }
  }

  /** Whether the JVM is ending. It tells that only by refusing a change to its hooks. */
  public static boolean hasBegun() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException ending) {
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    try {
      runOnce();
    } finally {
      synchronized (OPEN) {
        OPEN.remove(this);
      }
    }
  }

  /** The hook waits for a clean-up that is under way, or the JVM would end in the middle of it. */
  private synchronized void runOnce() throws IOException {
    if (!started) {
      started = true;
      cleanUp.close();
    }
  }

  private static void runAll() {
    List<AtExit> open;
    synchronized (OPEN) {
      open = List.copyOf(OPEN);
    }
    for (AtExit each : open) {
      try {
        each.runOnce();
      } catch (IOException | RuntimeException failure) {
        System.err.println("Could not remove " + each.leftover + "; delete it.");
      }
    }
  }
}
