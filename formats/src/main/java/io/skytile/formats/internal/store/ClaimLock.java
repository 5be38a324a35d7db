package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.ObjectStores;
import io.skytile.formats.internal.io.Retries;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The lock in an object store, where two may create one name and no time can be set. A run writes a
 * claim under a name of its own and then lists the claims, so of two runs at least one sees the
 * other and gives way. The holder keeps rewriting a second file. It never rewrites the claim, which
 * would bring back one that was taken over.
 */
final class ClaimLock implements OutputLock {
  private static final String PREFIX = "lock-";
  private static final String PULSE = ".pulse";

  /** Some stores allow one write a second to a name. */
  private static final long BEAT_MILLIS = 1500;

  private static final long SILENCE_MILLIS = 10_000;
  private static final long LOOK_MILLIS = 500;

  private final FileSystem fs;
  private final Path claim;
  private final String output;
  private final Timer heart = new Timer("skytile-lock", true);
  private long beats;
  private boolean closed;

  private ClaimLock(FileSystem fs, Path folder, String output) {
    this.fs = fs;
    this.claim = new Path(folder, PREFIX + UUID.randomUUID());
    this.output = output;
  }

  static ClaimLock acquire(FileSystem fs, Path folder, String holder, String output)
      throws IOException {
    Map<Path, String> earlier = files(fs, folder);
    List<Path> dead = claims(earlier);
    for (long waited = 0; !dead.isEmpty() && waited < SILENCE_MILLIS; waited += LOOK_MILLIS) {
      Retries.pause(LOOK_MILLIS);
      if (!files(fs, folder).equals(earlier)) {
        throw OutputException.locked(output, HeartbeatLock.holder(fs, dead.get(0)));
      }
    }
    ClaimLock lock = new ClaimLock(fs, folder, output);
    try {
      lock.take(holder, dead);
      for (Path old : earlier.keySet()) {
        fs.delete(old, false);
      }
    } catch (IOException failure) {
      try (lock) {
        throw failure;
      }
    }
    return lock;
  }

  private void take(String holder, List<Path> dead) throws IOException {
    write(claim, holder);
    List<Path> claims = claims(files(fs, claim.getParent()));
    if (claims.stream().noneMatch(this::isOwn)) {
      throw new OutputException(
          output,
          "its store does not list a file that was just written, so no lock or commit would hold",
          "Write to a store whose listings are consistent, or to a disk.");
    }
    for (Path other : claims) {
      if (!isOwn(other) && !dead.contains(other)) {
        throw OutputException.locked(output, HeartbeatLock.holder(fs, other));
      }
    }
    heart.schedule(
        new TimerTask() {
          @Override
          public void run() {
            beat();
          }
        },
        BEAT_MILLIS,
        BEAT_MILLIS);
  }

  private boolean isOwn(Path file) {
    return file.getName().equals(claim.getName());
  }

  /** The claims and pulses, each with its version. */
  private static Map<Path, String> files(FileSystem fs, Path folder) throws IOException {
    Map<Path, String> versions = new HashMap<>();
    for (FileStatus status : fs.listStatus(folder)) {
      if (status.getPath().getName().startsWith(PREFIX)) {
        versions.put(status.getPath(), ObjectStores.version(status));
      }
    }
    return versions;
  }

  private static List<Path> claims(Map<Path, String> files) {
    return files.keySet().stream().filter(file -> !file.getName().endsWith(PULSE)).toList();
  }

  private void write(Path file, String text) throws IOException {
    try (OutputStream out = fs.create(file, true)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private synchronized void beat() {
    try {
      if (!closed && fs.exists(claim)) {
        write(claim.suffix(PULSE), Long.toString(++beats));
      }
    } catch (IOException missed) {
      // The next beat may get through; if none does, verify tells.
    }
  }

  @Override
  public void verify() throws IOException {
    if (!fs.exists(claim)) {
      throw OutputException.lockLost(output);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    heart.cancel();
    fs.delete(claim, false);
    if (beats > 0) {
      fs.delete(claim.suffix(PULSE), false);
    }
  }
}
