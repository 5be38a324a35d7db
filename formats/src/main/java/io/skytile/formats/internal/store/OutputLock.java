package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.Locations;
import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Keeps a second run from writing an output. It does not outlive its process, however that ends.
 */
public sealed interface OutputLock extends Closeable permits LocalLock, HeartbeatLock, ClaimLock {
  /**
   * Fails if a living run holds it.
   *
   * @param folder holds the lock's file, whose name begins with "lock"; it must exist
   * @param output as messages show it
   */
  static OutputLock acquire(Configuration conf, Path folder, String output) throws OutputException {
    String application = ClusterRun.application(conf);
    String holder =
        application.isEmpty() ? "process " + ProcessHandle.current().pid() : application;
    try {
      OutputStore store = OutputStore.of(conf, folder);
      if (store instanceof LocalStore) {
        return LocalLock.acquire(Locations.onDisk(folder), holder, output);
      }
      return store instanceof ObjectStore
          ? ClaimLock.acquire(folder.getFileSystem(conf), folder, holder, output)
          : HeartbeatLock.acquire(folder.getFileSystem(conf), folder, holder, output);
    } catch (IOException failure) {
      throw OutputException.of(output, failure);
    }
  }

  /** Fails if another run has taken the lock over, or its file was removed. Ask before a commit. */
  void verify() throws IOException;
}
