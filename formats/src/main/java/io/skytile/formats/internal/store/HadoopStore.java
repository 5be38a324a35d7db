package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.HdfsPath;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Retries;
import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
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
import org.apache.hadoop.fs.viewfs.ViewFileSystem;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;

/** HDFS, or another Hadoop file system that flushes and renames as it does. */
sealed class HadoopStore implements OutputStore permits ObjectStore {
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
    if (HdfsPath.of(fs, folder).isPresent()) {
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
    HdfsPath hdfs = HdfsPath.of(fs, file).orElse(null);
    OutputStream stream =
        hdfs != null
            ? hdfs.fs().createFile(hdfs.path()).overwrite(true).build()
            : fs.create(file, true);
    return new BufferedOutputStream(stream, BUFFER_BYTES);
  }

  @Override
  public OutputStream createLog(Path file) throws IOException {
    // An erasure-coded file ignores hflush.
    HdfsPath hdfs = HdfsPath.of(fs, file).orElse(null);
    FSDataOutputStream stream =
        hdfs != null
            ? hdfs.fs().createFile(hdfs.path()).replicate().build()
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
    return !fs.getFileStatus(folder).isEncrypted() && !(fs instanceof ViewFileSystem);
  }

  @Override
  public void join(List<Path> parts, Path file) throws IOException {
    Path first = parts.get(0);
    int joined = concatenate(parts);
    if (joined == parts.size()) {
      replace(first, file);
      return;
    }
    List<Path> left = new ArrayList<>(List.of(first));
    left.addAll(parts.subList(Math.max(1, joined), parts.size()));
    try (OutputStream whole = create(file)) {
      for (Path part : left) {
        try (InputStream source = open(part)) {
          source.transferTo(whole);
        }
        delete(part);
      }
    }
  }

  /** Returns how many parts the first one then holds, or 0 where there is no concat at all. */
  private int concatenate(List<Path> parts) throws IOException {
    HdfsPath hdfs = HdfsPath.of(fs, parts.get(0)).orElse(null);
    FileSystem owner = hdfs == null ? fs : hdfs.fs();
    Path first = hdfs == null ? parts.get(0) : hdfs.path();
    if (!owner.hasPathCapability(first, CommonPathCapabilities.FS_CONCAT)) {
      return 0;
    }
    for (int from = 1; from < parts.size(); from += PARTS_PER_CONCAT) {
      Path[] batch =
          parts.subList(from, Math.min(parts.size(), from + PARTS_PER_CONCAT)).stream()
              .map(part -> Locations.child(first.getParent(), part.getName()))
              .toArray(Path[]::new);
      try {
        owner.concat(first, batch);
      } catch (RemoteException refused) {
        // The NameNode has changed nothing. It refuses parts that a snapshot holds, parts in an
        // encryption zone, and parts whose block size or erasure coding differs.
        return from;
      }
    }
    return parts.size();
  }

  @Override
  public void move(Path from, Path to) throws IOException {
    if (!renameOnHdfs(from, to, Options.Rename.NONE) && (fs.exists(to) || !fs.rename(from, to))) {
      throw new IOException("the file system refused to rename it into place");
    }
  }

  @Override
  public void replace(Path from, Path to) throws IOException {
    if (!renameOnHdfs(from, to, Options.Rename.OVERWRITE)) {
      fs.delete(to, false);
      move(from, to);
    }
  }

  /** Returns false, and does nothing, unless one NameNode has both paths. */
  private boolean renameOnHdfs(Path from, Path to, Options.Rename mode) throws IOException {
    HdfsPath source = HdfsPath.of(fs, from).orElse(null);
    HdfsPath target = HdfsPath.of(fs, to).orElse(null);
    if (source == null || target == null || !source.fs().getUri().equals(target.fs().getUri())) {
      return false;
    }
    source.fs().rename(source.path(), target.path(), mode);
    return true;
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
