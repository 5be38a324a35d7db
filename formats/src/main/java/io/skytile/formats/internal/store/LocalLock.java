package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.Closing;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The operating system's lock on a file, which ends with the process. */
final class LocalLock implements OutputLock {
  /** Closing any channel of a file drops the process's lock on it, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final String output;
  private final FileChannel channel;
  private final Object identity;

  private LocalLock(Path file, String output) throws IOException {
    this.file = file;
    this.output = output;
    FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE).close();
    this.identity = identity();
    this.channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  static LocalLock acquire(Path folder, String holder, String output) throws IOException {
    Path file = folder.toRealPath().resolve("lock");
    if (!HELD.add(file)) {
      throw OutputException.locked(output, holder);
    }
    LocalLock lock = null;
    try {
      lock = new LocalLock(file, output);
      lock.take(holder);
      return lock;
    } catch (IOException failure) {
      Closing.after(failure, lock == null ? null : lock.channel);
      HELD.remove(file);
      throw failure;
    }
  }

  private void take(String holder) throws IOException {
    if (!tryLock()) {
      throw OutputException.locked(
          output, new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    }
    // The last holder may have removed the file between our opening and our locking it.
    verify();
    try {
      channel.truncate(0).write(StandardCharsets.UTF_8.encode(holder));
    } catch (IOException diskFull) {
      Closing.after(diskFull, () -> Files.delete(file));
      throw diskFull;
    }
  }

  private boolean tryLock() {
    try {
      return channel.tryLock() != null;
    } catch (IOException noLocksHere) {
      // Some network file systems have none, and a run there is better than no run.
      return true;
    }
  }

  private Object identity() throws IOException {
    try {
      return String.valueOf(Files.readAttributes(file, BasicFileAttributes.class).fileKey());
    } catch (NoSuchFileException removed) {
      return "";
    }
  }

  @Override
  public void verify() throws IOException {
    if (!identity.equals(identity())) {
      throw OutputException.lockLost(output);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (!channel.isOpen()) {
      return;
    }
    try (channel) {
      if (identity.equals(identity())) {
        Files.delete(file);
      }
    } finally {
      HELD.remove(file);
    }
  }
}
