package io.skytile.formats.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;

/**
 * Opens a file anew when a read fails. A fault that lasts ends the run, which can be resumed: it
 * says nothing about the file, so it never makes a bad input of it.
 */
final class RetryingFile extends StoredFile {
  private final Retries.Attempt<StoredFile> opener;
  private StoredFile file;
  private boolean failed;

  private RetryingFile(StoredFile file, Retries.Attempt<StoredFile> opener) {
    super(file.name(), file.length());
    this.file = file;
    this.opener = opener;
  }

  static StoredFile open(Path path, Retries.Attempt<StoredFile> opener) throws IOException {
    try {
      return new RetryingFile(Retries.get(opener), opener);
    } catch (IOException failure) {
      throw worded(ByteSources.displayName(path), failure);
    }
  }

  @Override
  public void read(long position, ByteBuffer out) throws IOException {
    int start = out.position();
    int end = out.limit();
    try {
      Retries.get(
          () -> {
            if (failed) {
              reopen();
            }
            try {
              file.read(position, out.limit(end).position(start));
            } catch (IOException failure) {
              failed = Retries.mayPass(failure);
              throw failure;
            }
            return out;
          });
    } catch (IOException failure) {
      throw worded(name(), failure);
    }
  }

  private void reopen() throws IOException {
    StoredFile old = file;
    file = opener.run();
    failed = false;
    IOUtils.closeStream(old);
    if (file.length() != length() || !file.version().equals(old.version())) {
      throw FileVersions.changed(name());
    }
  }

  private static IOException worded(String name, IOException failure) {
    if (!Retries.mayPass(failure)) {
      return failure;
    }
    String cause =
        failure instanceof FileSystemException local ? local.getReason() : failure.getMessage();
    return new IOException(
        "Cannot read %s in several tries: %s. Check the disk or the cluster, then run again with --resume."
            .formatted(name, String.valueOf(cause).lines().findFirst().orElse("")),
        failure);
  }

  @Override
  String version() throws IOException {
    return file.version();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
