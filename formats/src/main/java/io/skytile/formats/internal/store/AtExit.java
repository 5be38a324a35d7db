package io.skytile.formats.internal.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;

/** A clean-up that runs once: at {@link #close}, or else when a signal ends the JVM. */
public final class AtExit implements Closeable {
  /** After Spark has stopped its tasks, and before Hadoop closes its file systems. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 5;

  private final String leftover;
  private final Closeable cleanUp;
  private final Runnable hook = this::runAtExit;
  private final AtomicBoolean started = new AtomicBoolean();

  /** Takes the name of what would be left if the clean-up failed. */
  public AtExit(String leftover, Closeable cleanUp) {
    this.leftover = leftover;
    this.cleanUp = cleanUp;
    ShutdownHookManager.get().addShutdownHook(hook, HOOK_PRIORITY, 1, TimeUnit.MINUTES);
  }

  @Override
  public void close() throws IOException {
    try {
      runOnce();
    } finally {
      if (!ShutdownHookManager.get().isShutdownInProgress()) {
        ShutdownHookManager.get().removeShutdownHook(hook);
      }
    }
  }

  /** The hook waits for a clean-up that is under way, or the JVM would end in the middle of it. */
  private synchronized void runOnce() throws IOException {
    if (!started.getAndSet(true)) {
      cleanUp.close();
    }
  }

  private void runAtExit() {
    try {
      runOnce();
    } catch (IOException failure) {
      System.err.println("Could not remove " + leftover + "; delete it.");
    }
  }
}
