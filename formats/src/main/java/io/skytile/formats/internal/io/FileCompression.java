package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** The ways in which a whole file may be compressed. */
enum FileCompression {
  GZIP,
  BZIP2;

  private static final int BUFFER_BYTES = 64 << 10;

  static Optional<FileCompression> of(ByteSource source) throws IOException {
    return at(source, 0);
  }

  private static Optional<FileCompression> at(ByteSource source, long position) throws IOException {
    byte[] magic = new byte[5];
    source.read(position, magic, 0, (int) Math.min(magic.length, source.length() - position));
    if (magic[0] == 0x1f && magic[1] == (byte) 0x8b && magic[2] == 8) {
      return Optional.of(GZIP);
    }
    // The fifth byte opens a block or the end mark; it tells bzip2 from text that starts "BZh9".
    boolean bzip2 =
        BZip2CompressorInputStream.matches(magic, 3) && (magic[4] == 0x31 || magic[4] == 0x17);
    return bzip2 ? Optional.of(BZIP2) : Optional.empty();
  }

  /** The first bytes of the content: fewer than {@code count} only if it ends. */
  byte[] peek(ByteSource source, int count) throws IOException {
    byte[] start = new byte[count];
    try (InputStream content = open(source, new Feed(source))) {
      return Arrays.copyOf(start, fill(source, content, start));
    }
  }

  /** Writes all the content, and checks its checksums. Junk after the last stream is ignored. */
  void copy(ByteSource source, OutputStream out) throws IOException {
    Feed feed = new Feed(source);
    byte[] buffer = new byte[BUFFER_BYTES];
    do {
      try (InputStream content = open(source, feed)) {
        for (int count; (count = fill(source, content, buffer)) > 0; ) {
          out.write(buffer, 0, count);
        }
      }
      // Parallel compressors write many streams. GZIPInputStream joins them by itself.
    } while (this == BZIP2 && at(source, feed.position()).orElse(null) == BZIP2);
  }

  private InputStream open(ByteSource source, Feed feed) throws IOException {
    try {
      return this == GZIP
          ? new GZIPInputStream(feed, BUFFER_BYTES)
          : new BZip2CompressorInputStream(feed, false);
    } catch (IOException | RuntimeException failure) {
      throw explain(source, failure);
    }
  }

  private int fill(ByteSource source, InputStream content, byte[] buffer) throws IOException {
    try {
      return content.readNBytes(buffer, 0, buffer.length);
    } catch (IOException | RuntimeException failure) {
      throw explain(source, failure);
    }
  }

  private IOException explain(ByteSource source, Exception failure) {
    if (failure instanceof UncheckedIOException ofFileSystem) {
      return new IOException(ofFileSystem.getMessage(), ofFileSystem.getCause());
    }
    String detail = String.valueOf(failure.getMessage());
    boolean ended = failure instanceof EOFException || detail.startsWith("Unexpected end");
    String flaw = ended ? "truncated" : "corrupt (" + detail + ")";
    return new BadInputException(
        source.name(),
        "its " + name().toLowerCase(Locale.ROOT) + " stream is " + flaw,
        "Copy it from its source again.");
  }

  /** A buffered stream of a source. Its failures are unchecked, to tell them from a codec's. */
  private static final class Feed extends InputStream {
    private final ByteSource source;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private long bufferStart;
    private int next;
    private int end;

    Feed(ByteSource source) {
      this.source = source;
    }

    long position() {
      return bufferStart + next;
    }

    @Override
    public int read() {
      return available() > 0 ? buffer[next++] & 0xff : -1;
    }

    @Override
    public int read(byte[] out, int offset, int length) {
      if (available() == 0) {
        return -1;
      }
      int count = Math.min(length, end - next);
      System.arraycopy(buffer, next, out, offset, count);
      next += count;
      return count;
    }

    /** Zero only at the end: GZIPInputStream relies on it to find the next member. */
    @Override
    public int available() {
      if (next == end) {
        refill();
      }
      return end - next;
    }

    private void refill() {
      try {
        bufferStart += end;
        next = 0;
        end = (int) Math.min(buffer.length, source.length() - bufferStart);
        source.read(bufferStart, buffer, 0, end);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
