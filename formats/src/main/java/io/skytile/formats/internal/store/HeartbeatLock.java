package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.Retries;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.NavigableMap;
import java.util.Timer;
import java.util.TimerTask;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file whose time its holder keeps changing. HDFS's own leases would outlive a killed process by
 * a minute. Who takes over creates the next number, which only one can do, and no clocks are
 * compared. A holder that only stalled finds its file gone, and gives up before it commits.
 */
final class HeartbeatLock implements OutputLock {
  private static final String PREFIX = "lock-";
  private static final long BEAT_MILLIS = 500;
  private static final long SILENCE_MILLIS = 5000;
  private static final long LOOK_MILLIS = 200;
  private static final int MAX_HOLDER_BYTES = 200;

  private final FileSystem fs;
  private final Path file;
  private final String output;
  private final Timer heart = new Timer("skytile-lock", true);

  private HeartbeatLock(FileSystem fs, Path file, String output) {
    this.fs = fs;
    this.file = file;
    this.output = output;
    heart.schedule(
        new TimerTask() {
          @Override
          public void run() {
            beat();
          }
        },
        0,
        BEAT_MILLIS);
  }

  static HeartbeatLock acquire(FileSystem fs, Path folder, String holder, String output)
      throws IOException {
    NavigableMap<Integer, FileStatus> earlier = new TreeMap<>();
    for (FileStatus status : fs.listStatus(folder)) {
      String name = status.getPath().getName();
      if (name.matches(PREFIX + "\\d{1,9}")) {
        earlier.put(Integer.valueOf(name.substring(PREFIX.length())), status);
      }
    }
    if (!earlier.isEmpty() && beats(fs, earlier.lastEntry().getValue())) {
      throw OutputException.locked(output, holder(fs, earlier.lastEntry().getValue().getPath()));
    }
    Path file = new Path(folder, PREFIX + (earlier.isEmpty() ? 1 : earlier.lastKey() + 1));
    OutputStream claim;
    try {
      claim = fs.create(file, false);
    } catch (IOException failure) {
      throw fs.exists(file) ? OutputException.locked(output, holder(fs, file)) : failure;
    }
    HeartbeatLock lock = new HeartbeatLock(fs, file, output);
    try (claim) {
      claim.write(holder.getBytes(StandardCharsets.UTF_8));
      for (FileStatus dead : earlier.values()) {
        fs.delete(dead.getPath(), false);
      }
    } catch (IOException failure) {
      try (lock) {
        throw failure;
      }
    }
    return lock;
  }

  private static boolean beats(FileSystem fs, FileStatus lock) throws IOException {
    try {
      for (long waited = 0; waited < SILENCE_MILLIS; waited += LOOK_MILLIS) {
        Retries.pause(LOOK_MILLIS);
        if (fs.getFileStatus(lock.getPath()).getModificationTime() != lock.getModificationTime()) {
          return true;
        }
      }
      return false;
    } catch (FileNotFoundException releasedOrTakenOver) {
      return true;
    }
  }

  static String holder(FileSystem fs, Path file) {
    try (InputStream in = fs.open(file)) {
      return new String(in.readNBytes(MAX_HOLDER_BYTES), StandardCharsets.UTF_8);
    } catch (IOException notWrittenYet) {
      return "";
    }
  }

  private void beat() {
    try {
      fs.setTimes(file, System.currentTimeMillis(), -1);
    } catch (FileNotFoundException takenOver) {
      heart.cancel();
    } catch (IOException missed) {
      // The next beat may get through; if none does, verify tells.
    }
  }

  @Override
  public void verify() throws IOException {
    if (!fs.exists(file)) {
      throw OutputException.lockLost(output);
    }
  }

  @Override
  public void close() throws IOException {
    heart.cancel();
    fs.delete(file, false);
  }
}
