package io.skytile.formats.internal.tiff;

import io.skytile.formats.BadInputException;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Compressed chunks, decoded in <em>blocks</em>: a whole chunk as a rule, and a run of rows where
 * chunks are so large that they must stream.
 */
final class CompressedChunks implements Chunks {
  static final int MOST_WHOLE_BYTES = 8 << 20;

  private static final int STREAMED_BLOCK_BYTES = 256 << 10;
  private static final int READ_AHEAD_BYTES = 128 << 10;

  /** A cloud-optimised file has a few bytes between its tiles. */
  private static final int MOST_GAP_BYTES = 16;

  /** Decoding strips this low again for a halo costs less than keeping them. */
  private static final int FEW_ROWS = 16;

  private final Page page;
  private final Geometry geometry;
  private final Decompressor codec;
  private final @Nullable ChunkStreams streams;
  private final Predictor predictor;
  private final ByteOrder order;
  private final int blockRows;
  private final int blockBytes;
  private final BlockCache cache;

  /** The file's bytes that this thread's scratch buffer holds, during one delivery. */
  private ByteRange fetched = new ByteRange(0, 0);

  CompressedChunks(Page page) throws IOException {
    this.page = page;
    this.geometry = page.geometry();
    this.codec = page.newDecompressor();
    int rowBytes = geometry.rowBytes();
    if (geometry.chunkBytes() > MOST_WHOLE_BYTES
        && codec instanceof Decompressor.Streaming streaming) {
      this.blockRows = Math.max(1, STREAMED_BLOCK_BYTES / rowBytes);
      this.streams = new ChunkStreams(page, streaming, blockRows);
    } else {
      this.blockRows = geometry.chunkHeight();
      this.streams = null;
    }
    this.blockBytes = blockRows * rowBytes + Decompressor.SLACK;
    this.cache = new BlockCache(blockBytes);
    this.predictor =
        new Predictor(
            page.predictor(), geometry.bits() / Byte.SIZE, geometry.interleaved(), rowBytes);
    this.order = page.predictor() == Predictor.NONE ? page.order() : ByteOrder.LITTLE_ENDIAN;
  }

  @Override
  public void deliver(int[] chunks, Request request) throws IOException {
    cache.moveTo(request.window());
    if (streams != null) {
      streams.moveTo(request.window());
    }
    fetched = new ByteRange(0, 0);
    for (int i = 0; i < chunks.length; i++) {
      try {
        deliver(chunks, i, request);
      } catch (UncheckedIOException failure) {
        throw failure.getCause();
      } catch (IOException corrupt) {
        String reason = String.valueOf(corrupt.getMessage()).strip().replaceAll("\\s+", " ");
        BadInputException named =
            TiffFaults.damaged(
                page.source(),
                geometry.name(chunks[i]) + " is corrupt: " + reason.replaceAll("\\.$", ""));
        named.initCause(corrupt);
        throw named;
      }
    }
  }

  /** A codec's complaint is checked; a file system's failure, which a retry may mend, is not. */
  private void deliver(int[] chunks, int at, Request request) throws IOException {
    int chunk = chunks[at];
    Window whole = geometry.window(chunk);
    Window wanted = whole.intersection(request.window());
    int last = (wanted.bottom() - 1 - whole.y()) / blockRows;
    for (int block = (wanted.y() - whole.y()) / blockRows; block <= last; block++) {
      Window pixels =
          new Window(whole.x(), whole.y() + block * blockRows, whole.width(), blockRows)
              .intersection(whole);
      byte[] bytes = cache.get(ChunkStreams.key(chunk, block));
      if (bytes == null) {
        byte[] kept = isNeededAgain(pixels, request) ? cache.reserve() : null;
        bytes = kept == null ? Scratch.ofThread().decoded(blockBytes) : kept;
        if (streams == null) {
          decode(chunks, at, bytes);
        } else {
          streams.read(chunk, block, bytes);
        }
        for (int row = 0; row < pixels.height(); row++) {
          predictor.undo(bytes, row * geometry.rowBytes(), page.order());
        }
        if (kept != null) {
          cache.put(ChunkStreams.key(chunk, block), pixels, kept);
        }
      }
      Window part = pixels.intersection(wanted);
      long bit =
          8L * (part.y() - pixels.y()) * geometry.rowBytes()
              + (long) (part.x() - pixels.x()) * geometry.interleaved() * geometry.bits();
      request.accept(chunk, part, bytes, bit, geometry.rowBytes(), order);
    }
  }

  /** A window that does not follow the chunks' edges may have a halo, which others overlap. */
  private boolean isNeededAgain(Window block, Request request) {
    Window window = request.window();
    if (streams != null || request.skipsBands() || !window.contains(block)) {
      return true;
    }
    int width = geometry.chunkWidth();
    boolean followsColumns =
        window.x() % width == 0
            && (window.right() % width == 0 || window.right() == geometry.width());
    boolean followsRows =
        window.y() % blockRows == 0
            && (window.bottom() % blockRows == 0 || window.bottom() == geometry.height());
    return !followsColumns || (!followsRows && blockRows > FEW_ROWS);
  }

  private void decode(int[] chunks, int at, byte[] out) throws IOException {
    ByteRange range = range(chunks[at]);
    int room = blockBytes - Decompressor.SLACK;
    int needed = geometry.window(chunks[at]).height() * geometry.rowBytes();
    // No codec grows its input so much; JPEG may add large tables and profiles.
    if (range.length() > 8L * room + (1 << 20) || range.length() > Limits.TILE_BYTES.most()) {
      throw new CorruptChunkException(
          "it has " + range.length() + " bytes for " + room + " of pixels");
    }
    if (range.offset() < fetched.offset() || range.end() > fetched.end()) {
      fetch(chunks, at);
    }
    byte[] in = Scratch.ofThread().stored(0);
    int start = (int) (range.offset() - fetched.offset());
    // A fax chunk does not say where it ends.
    int most = page.scheme() == Scheme.FAX ? needed : room;
    int length = codec.decode(in, start, (int) range.length(), out, most);
    if (length < needed) {
      throw CorruptChunkException.tooShort(length, needed);
    }
  }

  /** Reads a chunk, and with it the next ones of the request if they are small and adjacent. */
  private void fetch(int[] chunks, int at) {
    ByteRange first = range(chunks[at]);
    long end = first.end();
    for (int i = at + 1;
        i < chunks.length && cache.get(ChunkStreams.key(chunks[i], 0)) == null;
        i++) {
      ByteRange next = range(chunks[i]);
      if (next.offset() < end
          || next.offset() > end + MOST_GAP_BYTES
          || next.end() - first.offset() > READ_AHEAD_BYTES) {
        break;
      }
      end = next.end();
    }
    int length = (int) (end - first.offset());
    byte[] in = Scratch.ofThread().stored(length + Decompressor.SLACK);
    try {
      page.read(first.offset(), in, 0, length);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    fetched = new ByteRange(first.offset(), length);
  }

  private ByteRange range(int chunk) {
    try {
      return page.storage().range(chunk);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public void close() throws IOException {
    cache.close();
    codec.close();
    if (streams != null) {
      streams.close();
    }
  }
}
