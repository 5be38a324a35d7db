package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/**
 * S3 and its like. A file appears, whole, when it is closed, and a rename is a copy within the
 * store. Listings must show what has been written, which {@link ClaimLock} checks.
 */
final class ObjectStore extends HadoopStore {
  /** Journals and manifests are smaller than this, except those of a very large archive. */
  private static final long REWRITE_BYTES = 64 << 20;

  private final FileSystem fs;

  ObjectStore(FileSystem fs) {
    super(fs);
    this.fs = fs;
  }

  @Override
  public boolean movesByCopying() {
    return true;
  }

  /** A connector may call every file encrypted, but it has no zones. */
  @Override
  public boolean isFedFromParent(Path folder) {
    return true;
  }

  @Override
  public List<String> list(Path folder) throws IOException {
    return entries(folder).stream().map(entry -> entry.getPath().getName()).sorted().toList();
  }

  /** A server that has real folders lists them for a while after their last object has gone. */
  private List<FileStatus> entries(Path folder) throws IOException {
    List<FileStatus> entries = new ArrayList<>();
    for (FileStatus entry : fs.listStatus(folder)) {
      if (entry.isFile() || fs.exists(entry.getPath())) {
        entries.add(entry);
      }
    }
    return entries;
  }

  @Override
  public OutputStream createLog(Path file) throws IOException {
    return SegmentedLog.create(this, file);
  }

  @Override
  public InputStream openLog(Path file) throws IOException {
    return SegmentedLog.open(this, file);
  }

  @Override
  public void deleteLog(Path file) throws IOException {
    SegmentedLog.delete(this, file);
  }

  @Override
  public void join(List<Path> parts, Path file) throws IOException {
    if (parts.size() == 1) {
      replace(parts.get(0), file);
    } else {
      upload(parts, file);
    }
  }

  /** The connector sends a long stream as one multipart upload, several blocks at a time. */
  private void upload(List<Path> parts, Path file) throws IOException {
    try (FSDataOutputStream whole = fs.create(file, true)) {
      try {
        for (Path part : parts) {
          try (InputStream source = open(part)) {
            source.transferTo(whole);
          }
        }
      } catch (IOException | RuntimeException failure) {
        // Closing would publish what has been sent so far.
        if (whole.hasCapability(StreamCapabilities.ABORTABLE_STREAM)) {
          whole.abort();
        }
        throw failure;
      }
    }
    InParallel.map(parts, part -> fs.delete(part, false));
  }

  /** A folder's files appear one by one, so a manifest at its top waits for the folders below. */
  @Override
  public void move(Path from, Path to) throws IOException {
    List<FileStatus> entries = entries(from);
    if (entries.stream().noneMatch(FileStatus::isDirectory) || fs.exists(to)) {
      super.move(from, to);
      return;
    }
    makeFolders(to);
    for (boolean folders : List.of(true, false)) {
      InParallel.map(
          entries.stream().filter(entry -> entry.isDirectory() == folders).toList(),
          entry -> {
            move(entry.getPath(), Locations.child(to, entry.getPath().getName()));
            return entry;
          });
    }
    delete(from);
  }

  /** No rename replaces a file in one step, but an upload does. */
  @Override
  public void replace(Path from, Path to) throws IOException {
    if (fs.hasPathCapability(to, CommonPathCapabilities.ABORTABLE_STREAM)
        && fs.getFileStatus(from).getLen() <= REWRITE_BYTES
        && fs.exists(to)) {
      upload(List.of(from), to);
    } else {
      super.replace(from, to);
    }
  }
}
