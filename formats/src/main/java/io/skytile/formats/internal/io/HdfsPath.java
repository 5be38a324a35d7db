package io.skytile.formats.internal.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.viewfs.ViewFileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * A path as its NameNode knows it. ViewFs hides HDFS's own operations, such as concat, the atomic
 * rename and the choice of nodes, so those go to the file system behind the mount point.
 */
public record HdfsPath(DistributedFileSystem fs, Path path) {
  /** Empty unless the path, which need not exist, lies on HDFS. */
  public static Optional<HdfsPath> of(FileSystem fs, Path path) throws IOException {
    if (fs instanceof DistributedFileSystem hdfs) {
      return Optional.of(new HdfsPath(hdfs, path));
    }
    if (!(fs instanceof ViewFileSystem)) {
      return Optional.empty();
    }
    Path mounted = mounted(fs, fs.makeQualified(path));
    return mounted.getFileSystem(fs.getConf()) instanceof DistributedFileSystem hdfs
        ? Optional.of(new HdfsPath(hdfs, mounted))
        : Optional.empty();
  }

  private static Path mounted(FileSystem view, Path path) throws IOException {
    try {
      return view.resolvePath(path);
    } catch (FileNotFoundException absent) {
      return path.isRoot()
          ? path
          : Locations.child(mounted(view, path.getParent()), path.getName());
    }
  }
}
