package io.skytile.formats.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A file's bytes as its file system holds them. Reads feed {@link ReadCounter}. */
public abstract class StoredFile implements ByteSource {
  private final String name;
  private final long length;

  StoredFile(String name, long length) {
    this.name = name;
    this.length = length;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] out, int offset, int length) throws IOException {
    read(position, ByteBuffer.wrap(out, offset, length));
  }

  /** Whether it starts as a gzip or bzip2 stream does. */
  public final boolean isCompressed() throws IOException {
    return FileCompression.of(this).isPresent();
  }

  /** Up to {@code count} bytes from the start of the decompressed content, at little cost. */
  public final byte[] peekDecompressed(int count) throws IOException {
    return FileCompression.of(this).orElseThrow().peek(this, count);
  }

  /** The decompressed content. On success this file is closed. */
  public final ByteSource decompress() throws IOException {
    ByteSource content = SpoolCache.open(this);
    close();
    return content;
  }

  /** A text that no other file has, nor this one once it has changed. */
  public final String identity() throws IOException {
    return name + '\n' + length + '\n' + version();
  }

  /** A value that changes when the file is replaced or modified. */
  abstract String version() throws IOException;
}
