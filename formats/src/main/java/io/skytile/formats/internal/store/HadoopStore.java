package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.Retries;
import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.AccessControlException;

/** HDFS, or any other Hadoop file system. */
final class HadoopStore implements OutputStore {
  private static final int BUFFER_BYTES = 1 << 16;

  /** The NameNode holds its write lock through a concat, so each names few parts. */
  private static final int PARTS_PER_CONCAT = 500;

  private final FileSystem fs;

  HadoopStore(FileSystem fs) {
    this.fs = fs;
  }

  @Override
  public Path qualify(Path path) {
    return fs.makeQualified(path);
  }

  @Override
  public Kind kind(Path path) throws IOException {
    try {
      return fs.getFileStatus(path).isDirectory() ? Kind.FOLDER : Kind.FILE;
    } catch (FileNotFoundException absent) {
      return Kind.ABSENT;
    }
  }

  @Override
  public List<String> list(Path folder) throws IOException {
    return Arrays.stream(fs.listStatus(folder)).map(s -> s.getPath().getName()).sorted().toList();
  }

  @Override
  public boolean holds(Path path, Path other) {
    Path inner;
    try {
      inner = fs.makeQualified(other);
    } catch (IllegalArgumentException otherFileSystem) {
      return false;
    }
    return (inner.toUri().getPath() + "/").startsWith(qualify(path).toUri().getPath() + "/");
  }

  @Override
  public void checkWritable(Path folder) throws IOException {
    // Elsewhere the client only guesses from permission bits that the store may not enforce.
    if (fs instanceof DistributedFileSystem) {
      fs.access(folder, FsAction.WRITE);
    }
  }

  @Override
  public void makeFolders(Path folder) throws IOException {
    if (!fs.mkdirs(folder)) {
      throw new IOException("the folder " + folder + " cannot be made");
    }
  }

  @Override
  public OutputStream create(Path file) throws IOException {
    // Without parents: a late task must not bring back a staging folder that was cleaned up.
    OutputStream stream =
        fs instanceof DistributedFileSystem hdfs
            ? hdfs.createFile(file).overwrite(true).build()
            : fs.create(file, true);
    return new BufferedOutputStream(stream, BUFFER_BYTES);
  }

  @Override
  public OutputStream createLog(Path file) throws IOException {
    // An erasure-coded file ignores hflush.
    FSDataOutputStream stream =
        fs instanceof DistributedFileSystem hdfs
            ? hdfs.createFile(file).replicate().build()
            : fs.create(file, true);
    return new BufferedOutputStream(stream, BUFFER_BYTES) {
      @Override
      public synchronized void flush() throws IOException {
        super.flush();
        stream.hflush();
      }
    };
  }

  @Override
  public InputStream open(Path file) throws IOException {
    return Retries.get(() -> fs.open(file));
  }

  @Override
  public boolean isFedFromParent(Path folder) throws IOException {
    try {
      checkWritable(folder.getParent());
    } catch (AccessControlException readOnly) {
      return false;
    }
    // No rename crosses the border of an encryption zone, or a mount point of a federation.
    return !fs.getFileStatus(folder).isEncrypted() && !"viewfs".equals(fs.getUri().getScheme());
  }

  @Override
  public void join(List<Path> parts, Path file) throws IOException {
    Path first = parts.get(0);
    // HDFS refuses to concatenate within an encryption zone, where each file has its own key.
    if (fs.hasPathCapability(first, CommonPathCapabilities.FS_CONCAT)
        && !fs.getFileStatus(first).isEncrypted()) {
      for (int from = 1; from < parts.size(); from += PARTS_PER_CONCAT) {
        List<Path> batch = parts.subList(from, Math.min(parts.size(), from + PARTS_PER_CONCAT));
        fs.concat(first, batch.toArray(Path[]::new));
      }
      replace(first, file);
      return;
    }
    try (OutputStream whole = create(file)) {
      for (Path part : parts) {
        try (InputStream source = open(part)) {
          source.transferTo(whole);
        }
        delete(part);
      }
    }
  }

  @Override
  public void move(Path from, Path to) throws IOException {
    if (fs instanceof DistributedFileSystem hdfs) {
      hdfs.rename(from, to, Options.Rename.NONE);
    } else if (fs.exists(to) || !fs.rename(from, to)) {
      throw new IOException("the file system refused to rename it into place");
    }
  }

  @Override
  public void replace(Path from, Path to) throws IOException {
    if (fs instanceof DistributedFileSystem hdfs) {
      hdfs.rename(from, to, Options.Rename.OVERWRITE);
    } else {
      fs.delete(to, false);
      move(from, to);
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    fs.delete(path, true);
  }

  @Override
  public void deleteIfEmpty(Path folder) throws IOException {
    try {
      if (kind(folder) == Kind.FOLDER && list(folder).isEmpty()) {
        fs.delete(folder, false);
      }
    } catch (PathIsNotEmptyDirectoryException | FileNotFoundException changedMeanwhile) {
      // Another run has come, or has cleaned up.
    }
  }

  @Override
  public void deleteAllBut(Path folder, Predicate<String> kept) throws IOException {
    if (kind(folder) != Kind.FOLDER) {
      return;
    }
    for (FileStatus child : fs.listStatus(folder)) {
      String name = child.getPath().getName();
      if (child.isDirectory()) {
        deleteAllBut(child.getPath(), below -> kept.test(name + "/" + below));
        deleteIfEmpty(child.getPath());
      } else if (!kept.test(name)) {
        delete(child.getPath());
      }
    }
  }
}
