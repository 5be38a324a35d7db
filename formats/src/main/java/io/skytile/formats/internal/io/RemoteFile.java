package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.security.AccessControlException;

/** A file on HDFS or another Hadoop file system. */
final class RemoteFile extends StoredFile {
  private final FSDataInputStream stream;
  private final long modified;

  private RemoteFile(String name, FileStatus status, FSDataInputStream stream) {
    super(name, status.getLen());
    this.stream = stream;
    this.modified = status.getModificationTime();
  }

  static StoredFile open(Path path, Configuration conf) throws IOException {
    FileSystem files = path.getFileSystem(conf);
    String name = ByteSources.displayName(files.makeQualified(path));
    try {
      FileStatus status = files.getFileStatus(path);
      if (status.isDirectory()) {
        throw ByteSources.folder(name);
      }
      return ObjectStores.holds(files, path)
          ? new ObjectFile(name, files, status)
          : new RemoteFile(name, status, files.open(path));
    } catch (FileNotFoundException absent) {
      throw ByteSources.missing(name);
    } catch (AccessControlException | AccessDeniedException denied) {
      throw ByteSources.denied(name);
    }
  }

  static boolean isFile(Path path, Configuration conf) throws IOException {
    try {
      return path.getFileSystem(conf).getFileStatus(path).isFile();
    } catch (FileNotFoundException absent) {
      return false;
    }
  }

  static List<String> siblingFiles(Path path, Configuration conf) throws IOException {
    FileSystem files = path.getFileSystem(conf);
    try {
      return Arrays.stream(files.listStatus(files.makeQualified(path).getParent()))
          .filter(FileStatus::isFile)
          .map(status -> status.getPath().getName())
          .toList();
    } catch (AccessControlException | AccessDeniedException denied) {
      return List.of();
    }
  }

  @Override
  public void read(long position, ByteBuffer out) throws IOException {
    if (!out.hasArray() && !stream.hasCapability(StreamCapabilities.READBYTEBUFFER)) {
      super.read(position, out);
      return;
    }
    int length = out.remaining();
    ByteSources.requireRange(this, position, length);
    long remoteBefore = remoteBytes();
    try {
      // A positional read asks the DataNode anew each time: ten times the cost of a short seek.
      stream.seek(position);
      fill(out);
    } catch (EOFException shrunk) {
      throw ByteSources.truncated(name(), position, length, stream.getPos());
    } catch (ChecksumException | BlockMissingException failure) {
      throw failure instanceof ChecksumException || isCorrupt()
          ? new BadInputException(
              name(), "HDFS has no sound replica of it", "Copy it from its source again.")
          : failure;
    }
    ReadCounter.ofThread().add(length, remoteBytes() - remoteBefore);
  }

  private void fill(ByteBuffer out) throws IOException {
    if (out.hasArray()) {
      stream.readFully(out.array(), out.arrayOffset() + out.position(), out.remaining());
      out.position(out.limit());
    }
    while (out.hasRemaining()) {
      if (stream.read(out) < 0) {
        throw new EOFException();
      }
    }
  }

  /** As opposed to a block whose DataNodes are away, and may come back. */
  private boolean isCorrupt() throws IOException {
    return stream instanceof HdfsDataInputStream hdfs
        && hdfs.getAllBlocks().stream()
            .anyMatch(block -> block.isCorrupt() && block.getLocations().length > 0);
  }

  private long remoteBytes() {
    // Other file systems do not say where their bytes come from.
    return stream instanceof HdfsDataInputStream hdfs
        ? hdfs.getReadStatistics().getRemoteBytesRead()
        : 0;
  }

  @Override
  String version() {
    return Long.toString(modified);
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
