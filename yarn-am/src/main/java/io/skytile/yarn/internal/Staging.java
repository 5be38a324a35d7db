package io.skytile.yarn.internal;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * An application's private folder. Client, master and executors talk through its files, so the
 * client needs no connection to or from any node.
 */
public record Staging(FileSystem fs, Path folder) {
  public static Staging at(Path folder, Configuration conf) throws IOException {
    FileSystem fs = folder.getFileSystem(conf);
    return new Staging(fs, fs.makeQualified(folder));
  }

  public Path file(String name) {
    return new Path(folder, name);
  }

  /** What an attempt of the master has said; see {@link Journal}. */
  public Path journal(int attempt) {
    return file("journal-" + attempt);
  }

  /** Where an attempt's driver listens, once it does. */
  public Path driver(int attempt) {
    return file("driver-" + attempt);
  }

  /** Asks the master to clear away its unfinished output; it deletes this file when it has. */
  public Path stopRequest() {
    return file("stop");
  }

  public void delete() throws IOException {
    fs.delete(folder, true);
  }
}
