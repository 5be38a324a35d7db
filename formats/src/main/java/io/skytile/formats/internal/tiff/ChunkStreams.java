package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.io.BulkInputStream;
import io.skytile.formats.internal.io.Closing;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes giant chunks block by block, in bounded memory.
 *
 * <p>A stream only goes forward. The first time that a block behind it is wanted, it starts again,
 * and from then on every block is also kept in a temporary file. So no block is decoded more than
 * twice, in whatever order they are read.
 *
 * <p>A checked exception is a codec's; a file system's failure is unchecked, to pass through them.
 */
final class ChunkStreams implements Closeable {
  private static final class Cursor {
    final InputStream decoded;
    int nextBlock;

    Cursor(InputStream decoded) {
      this.decoded = decoded;
    }
  }

  private final Page page;
  private final Geometry geometry;
  private final Decompressor.Streaming codec;
  private final int blockRows;
  private final Map<Integer, Cursor> cursors = new HashMap<>();
  private final BitSet begun = new BitSet();
  private final Map<Long, Long> spooledAt = new HashMap<>();
  private @Nullable FileChannel spool;

  ChunkStreams(Page page, Decompressor.Streaming codec, int blockRows) {
    this.page = page;
    this.geometry = page.geometry();
    this.codec = codec;
    this.blockRows = blockRows;
  }

  static long key(int chunk, int block) {
    return (long) block * Limits.CHUNKS.most() + chunk;
  }

  /** Reads a block's rows, as the codec gives them, to the start of {@code out}. */
  void read(int chunk, int block, byte[] out) throws IOException {
    Long position = spooledAt.get(key(chunk, block));
    if (position != null) {
      unspool(position, ByteBuffer.wrap(out, 0, length(chunk, block)));
      return;
    }
    Cursor cursor = cursors.remove(chunk);
    if (cursor != null && cursor.nextBlock > block) {
      cursor.decoded.close();
      cursor = null;
    }
    if (cursor == null) {
      cursor = begin(chunk);
    }
    try {
      while (cursor.nextBlock <= block) {
        advance(chunk, cursor, out);
      }
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, cursor.decoded);
      throw failure;
    }
    cursors.put(chunk, cursor);
  }

  /** Ends the streams of chunks above the window, unless the reader is known to turn back. */
  void moveTo(Window window) throws IOException {
    for (Iterator<Map.Entry<Integer, Cursor>> each = cursors.entrySet().iterator();
        each.hasNext(); ) {
      Map.Entry<Integer, Cursor> entry = each.next();
      boolean finished = length(entry.getKey(), entry.getValue().nextBlock) <= 0;
      if (finished || (spool == null && geometry.window(entry.getKey()).bottom() <= window.y())) {
        entry.getValue().decoded.close();
        each.remove();
      }
    }
  }

  private Cursor begin(int chunk) throws IOException {
    ByteRange range;
    try {
      range = page.storage().range(chunk);
      if (begun.get(chunk) && spool == null) {
        spool =
            FileChannel.open(
                Files.createTempFile("skytile-", ".strip"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    begun.set(chunk);
    return new Cursor(codec.stream(new StoredBytes(range)));
  }

  private void advance(int chunk, Cursor cursor, byte[] out) throws IOException {
    int block = cursor.nextBlock++;
    int length = length(chunk, block);
    long before = (long) block * blockRows * geometry.rowBytes();
    int got = cursor.decoded.readNBytes(out, 0, length);
    if (got < length) {
      throw CorruptChunkException.tooShort(
          before + got, (long) geometry.window(chunk).height() * geometry.rowBytes());
    }
    if (length(chunk, block + 1) <= 0) {
      checkEnd(cursor.decoded, geometry.chunkBytes() - before - length);
    }
    if (spool != null) {
      append(key(chunk, block), ByteBuffer.wrap(out, 0, length), spool);
    }
  }

  /** Reads past an edge tile's padding to the stream's end, where its checksum is. */
  private static void checkEnd(InputStream decoded, long padding) throws IOException {
    long left = padding + 1;
    for (long skipped; left > 0 && (skipped = decoded.skip(left)) > 0; ) {
      left -= skipped;
    }
    if (left == 0) {
      throw CorruptChunkException.tooLong();
    }
  }

  /** The bytes of a block; not positive past the chunk's last one. */
  private int length(int chunk, int block) {
    int rows = Math.min(blockRows, geometry.window(chunk).height() - block * blockRows);
    return Math.max(0, rows) * geometry.rowBytes();
  }

  private void append(long key, ByteBuffer bytes, FileChannel file) {
    try {
      long position = file.position();
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
      spooledAt.put(key, position);
    } catch (IOException failure) {
      throw spoolFailure(failure);
    }
  }

  private void unspool(long position, ByteBuffer bytes) {
    try {
      while (bytes.hasRemaining()) {
        if (Objects.requireNonNull(spool).read(bytes, position + bytes.position()) < 0) {
          throw new EOFException("the temporary file shrank");
        }
      }
    } catch (IOException failure) {
      throw spoolFailure(failure);
    }
  }

  private UncheckedIOException spoolFailure(IOException failure) {
    return new UncheckedIOException(
        new IOException(
            "Cannot decompress %s into %s: %s. Free some space, or set java.io.tmpdir."
                .formatted(
                    page.source().name(),
                    System.getProperty("java.io.tmpdir"),
                    failure.getMessage()),
            failure));
  }

  @Override
  public void close() throws IOException {
    List<Closeable> open = new ArrayList<>();
    cursors.values().forEach(cursor -> open.add(cursor.decoded));
    cursors.clear();
    if (spool != null) {
      open.add(spool);
    }
    Closing.all(open);
  }

  private final class StoredBytes extends BulkInputStream {
    private final long end;
    private long position;

    StoredBytes(ByteRange range) {
      this.position = range.offset();
      this.end = range.end();
    }

    @Override
    public int read(byte[] out, int offset, int length) {
      if (position == end) {
        return -1;
      }
      int count = (int) Math.min(length, end - position);
      try {
        page.read(position, out, offset, count);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
      position += count;
      return count;
    }
  }
}
