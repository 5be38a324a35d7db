package io.skytile.formats.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are written once and then read by position, from any thread. They lie in memory while
 * they are few, and then in a temporary file.
 */
final class Spool extends OutputStream {
  static final int MAX_MEMORY_BYTES = 16 << 20;

  private static final int PAGE_BYTES = 64 << 10;

  private final List<byte[]> pages = new ArrayList<>();

  /** Not a channel, which the interrupt of one task would close for all. */
  private @Nullable RandomAccessFile file;

  private long length;

  synchronized long length() {
    return length;
  }

  synchronized long memoryBytes() {
    return (long) pages.size() * PAGE_BYTES;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int count) throws IOException {
    if (file == null && length + count <= MAX_MEMORY_BYTES) {
      writeToPages(bytes, offset, count);
      return;
    }
    try {
      (file == null ? spill() : file).write(bytes, offset, count);
      length += count;
    } catch (IOException failure) {
      throw new IOException(
          "Cannot decompress into %s: %s. Free some space, or set java.io.tmpdir."
              .formatted(System.getProperty("java.io.tmpdir"), failure.getMessage()),
          failure);
    }
  }

  private void writeToPages(byte[] bytes, int offset, int count) {
    for (int done = 0; done < count; ) {
      int within = (int) (length % PAGE_BYTES);
      if (within == 0) {
        pages.add(new byte[PAGE_BYTES]);
      }
      int part = Math.min(count - done, PAGE_BYTES - within);
      System.arraycopy(bytes, offset + done, pages.get(pages.size() - 1), within, part);
      done += part;
      length += part;
    }
  }

  private RandomAccessFile spill() throws IOException {
    Path path = Files.createTempFile("skytile-", ".spool");
    RandomAccessFile opened;
    try {
      opened = new RandomAccessFile(path.toFile(), "rw");
    } finally {
      // Once nameless, the file goes with the process, however that ends.
      if (!path.toFile().delete()) {
        path.toFile().deleteOnExit();
      }
    }
    file = opened;
    long left = length;
    for (byte[] page : pages) {
      opened.write(page, 0, (int) Math.min(left, PAGE_BYTES));
      left -= PAGE_BYTES;
    }
    pages.clear();
    return opened;
  }

  synchronized void read(long position, byte[] out, int offset, int count) throws IOException {
    if (file != null) {
      file.seek(position);
      file.readFully(out, offset, count);
      return;
    }
    for (int done = 0; done < count; ) {
      int at = (int) position + done;
      int part = Math.min(count - done, PAGE_BYTES - at % PAGE_BYTES);
      System.arraycopy(pages.get(at / PAGE_BYTES), at % PAGE_BYTES, out, offset + done, part);
      done += part;
    }
  }

  @Override
  public synchronized void close() throws IOException {
    pages.clear();
    if (file != null) {
      file.close();
    }
  }
}
