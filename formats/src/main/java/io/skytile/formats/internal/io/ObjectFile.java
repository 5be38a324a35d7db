package io.skytile.formats.internal.io;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options.OpenFileOptions;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.util.functional.FutureIO;

/**
 * A file in an object store, read by range. Each request has its price and its delay, so ranges
 * grow for as long as reads follow each other.
 */
final class ObjectFile extends StoredFile {
  private static final long LEAST_RANGE_BYTES = 64 << 10;
  private static final long MOST_RANGE_BYTES = 8 << 20;

  private final FSDataInputStream stream;
  private final String version;
  private long runStart;
  private long runEnd;

  ObjectFile(String name, FileSystem fs, FileStatus status) throws IOException {
    super(name, status.getLen());
    version = ObjectStores.version(status);
    // By default a request runs to the file's end, and each seek then drops the connection.
    stream =
        FutureIO.awaitFuture(
            fs.openFile(status.getPath())
                .withFileStatus(status)
                .opt(
                    OpenFileOptions.FS_OPTION_OPENFILE_READ_POLICY,
                    OpenFileOptions.FS_OPTION_OPENFILE_READ_POLICY_RANDOM)
                .build());
  }

  @Override
  public void read(long position, ByteBuffer out) throws IOException {
    if (!out.hasArray()) {
      super.read(position, out);
      return;
    }
    int length = out.remaining();
    ByteSources.requireRange(this, position, length);
    if (position < runEnd || position > runEnd + LEAST_RANGE_BYTES) {
      runStart = position;
    }
    runEnd = position + length;
    if (stream.hasCapability(StreamCapabilities.READAHEAD)) {
      // What is fetched in vain is thus at most an eighth of what has been used.
      stream.setReadahead(
          Math.max(LEAST_RANGE_BYTES, Math.min(MOST_RANGE_BYTES, (position - runStart) / 8)));
    }
    try {
      stream.seek(position);
      stream.readFully(out.array(), out.arrayOffset() + out.position(), length);
      out.position(out.limit());
    } catch (EOFException early) {
      // An object never shrinks, so the connection broke or the object was replaced.
      throw new IOException("the store sent fewer bytes than it has", early);
    }
    ReadCounter.ofThread().add(length, length);
  }

  @Override
  String version() {
    return version;
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
