package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.ObjectStores;
import io.skytile.formats.internal.io.Retries;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The file operations that writing needs. A local disk bypasses Hadoop, which would write checksum
 * files, start a process for each permission, and trip over colons.
 */
public sealed interface OutputStore permits LocalStore, HadoopStore {
  /** What a name stands for. */
  enum Kind {
    ABSENT,
    FILE,
    FOLDER,
    /** A device, a pipe or a socket. */
    SPECIAL
  }

  static OutputStore of(Configuration conf, Path path) throws IOException {
    if (Locations.isLocal(path, conf)) {
      return new LocalStore();
    }
    FileSystem fs = path.getFileSystem(conf);
    return ObjectStores.holds(fs, path) ? new ObjectStore(fs) : new HadoopStore(fs);
  }

  /** The absolute path, with its scheme. */
  Path qualify(Path path);

  Kind kind(Path path) throws IOException;

  /** The names in a folder, sorted. */
  List<String> list(Path folder) throws IOException;

  /** Whether {@code other} is {@code path} or lies beneath it, under any name. */
  boolean holds(Path path, Path other) throws IOException;

  /** Fails if the user may not create files in the folder. */
  void checkWritable(Path folder) throws IOException;

  void makeFolders(Path folder) throws IOException;

  /** A buffered stream into a new or emptied file, whose folder must exist. */
  OutputStream create(Path file) throws IOException;

  /** A new file whose flushed bytes survive the death of this process. */
  OutputStream createLog(Path file) throws IOException;

  InputStream open(Path file) throws IOException;

  /** Opens what {@link #createLog} or {@link #create} has written. */
  default InputStream openLog(Path file) throws IOException {
    return open(file);
  }

  /** Deletes what {@link #createLog} or {@link #create} has written. */
  default void deleteLog(Path file) throws IOException {
    delete(file);
  }

  /** Whether a move may take as long as a copy, and give the file a new time. */
  default boolean movesByCopying() {
    return false;
  }

  /** Whether the user may write beside a folder, and rename from there into it. */
  boolean isFedFromParent(Path folder) throws IOException;

  /**
   * Makes {@code file} of the parts, which must be in one folder and not empty, and which are used
   * up. HDFS moves no byte for this; a local disk copies them within the kernel.
   */
  void join(List<Path> parts, Path file) throws IOException;

  /** Renames a file or folder to a name that must be free. */
  void move(Path from, Path to) throws IOException;

  /** Renames a file over another, in one step where the file system can. */
  void replace(Path from, Path to) throws IOException;

  /** Deletes a file or a whole folder, if it is there. */
  void delete(Path path) throws IOException;

  /** Deletes a folder in which tasks that are being cancelled may still add or remove a file. */
  default void deleteBusy(Path folder) throws IOException {
    Retries.get(
        () -> {
          delete(folder);
          return folder;
        });
  }

  /** Leaves a folder that holds anything, even if that arrives meanwhile. */
  void deleteIfEmpty(Path folder) throws IOException;

  /** Keeps only the files whose paths below the folder pass the test. */
  void deleteAllBut(Path folder, Predicate<String> kept) throws IOException;

  /** A folder and its ancestors as far as they do not exist, innermost first. */
  default List<Path> missingFolders(Path folder) throws IOException {
    List<Path> missing = new ArrayList<>();
    for (Path at = folder; !at.isRoot() && kind(at) == Kind.ABSENT; at = at.getParent()) {
      missing.add(at);
    }
    return missing;
  }
}
