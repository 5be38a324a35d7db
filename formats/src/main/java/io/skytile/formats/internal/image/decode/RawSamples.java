package io.skytile.formats.internal.image.decode;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.NativeChunk;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.grid.RowLayout;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * An uncompressed array of samples in a file. Windows pass through one small buffer for each
 * thread, so that the bytes are still in the processor's cache when they are converted.
 *
 * @param offset where the first sample lies
 */
public record RawSamples(ByteSource source, long offset, Interleave interleave, ImageInfo image) {
  private static final int CHUNK_BYTES = NativeChunk.BYTES;

  /** Reading through a gap of this size costs about as much as another call. */
  private static final int MAX_GAP_BYTES = 16 << 10;

  private static final ThreadLocal<byte[]> CHUNK =
      ThreadLocal.withInitial(() -> new byte[CHUNK_BYTES]);
  private static final ThreadLocal<byte[]> BAND =
      ThreadLocal.withInitial(() -> new byte[CHUNK_BYTES]);

  /** Takes a run of stored samples. */
  public interface Sink {
    /** The bytes are lent for the call; {@code index} is the run's place in the window. */
    void accept(ByteBuffer bytes, int from, int index, int count);
  }

  public PixelLayout layout() {
    long rowBytes = (long) image.width() * size();
    return interleave == Interleave.BSQ
        ? new RowLayout(offset, rowBytes, image.height(), image.bands())
        : new RowLayout(offset, rowBytes * image.bands(), image.height(), 1);
  }

  /** Hands over each sample of the window once. Places count band after band, row after row. */
  public void read(Window window, int firstBand, int bands, Sink sink) throws IOException {
    image.requireInside(window, firstBand, bands);
    int area = Math.toIntExact(window.area() * bands) / bands;
    int width = window.width();
    if (interleave == Interleave.BSQ || image.bands() == 1) {
      for (int band = 0; band < bands; band++) {
        long row = (long) (firstBand + band) * image.height() + window.y();
        readLines(row, window, window.height(), band * area, width, sink);
      }
    } else if (interleave == Interleave.BIL) {
      for (int row = 0; row < window.height(); row++) {
        long line = (long) (window.y() + row) * image.bands() + firstBand;
        readLines(line, window, bands, row * width, area, sink);
      }
    } else {
      int most = CHUNK_BYTES / size();
      for (int band = 0; band < bands; band += most) {
        readPixels(window, firstBand + band, Math.min(most, bands - band), band * area, sink);
      }
    }
  }

  /** For {@link Interleave#BIP}: the window's bytes as they lie, straight into {@code out}. */
  public void readPixelBytes(Window window, byte[] out) throws IOException {
    image.requireInside(window, 0, image.bands());
    long stride = (long) image.bands() * size();
    int rows = window.width() == image.width() ? window.height() : 1;
    int length = Math.toIntExact(stride * window.width() * rows);
    for (int row = 0; row < window.height(); row += rows) {
      long pixel = (long) (window.y() + row) * image.width() + window.x();
      source.read(offset + pixel * stride, out, row * length, length);
    }
  }

  /** Reads the window's columns of consecutive lines, a line being one band of one row. */
  private void readLines(long first, Window window, int lines, int index, int step, Sink sink)
      throws IOException {
    int width = window.width();
    long stride = (long) image.width() * size();
    long lineBytes = (long) width * size();
    long start = offset + first * stride + (long) window.x() * size();
    if (lineBytes == stride && step == width) {
      readRun(start, index, lines * width, sink);
    } else if (stride - lineBytes > MAX_GAP_BYTES || stride > CHUNK_BYTES) {
      for (int line = 0; line < lines; line++) {
        readRun(start + line * stride, index + line * step, width, sink);
      }
    } else {
      int most = (int) (CHUNK_BYTES / stride);
      for (int line = 0; line < lines; line += most) {
        int count = Math.min(most, lines - line);
        ByteBuffer chunk =
            NativeChunk.read(
                source, start + line * stride, (int) ((count - 1) * stride + lineBytes));
        for (int i = 0; i < count; i++) {
          sink.accept(chunk, (int) (i * stride), index + (line + i) * step, width);
        }
      }
    }
  }

  private void readRun(long start, int index, int count, Sink sink) throws IOException {
    int size = size();
    for (int done = 0, part; done < count; done += part) {
      part = Math.min(CHUNK_BYTES / size, count - done);
      ByteBuffer chunk = NativeChunk.read(source, start + (long) done * size, part * size);
      sink.accept(chunk, 0, index + done, part);
    }
  }

  private void readPixels(Window window, int firstBand, int bands, int index, Sink sink)
      throws IOException {
    byte[] chunk = CHUNK.get();
    byte[] oneBand = BAND.get();
    int size = size();
    int stride = Math.multiplyExact(image.bands(), size);
    int most = Math.max(1, CHUNK_BYTES / stride);
    int area = (int) window.area();
    // Full-width rows follow one another, and so make one long run.
    int run = window.width() == image.width() ? area : window.width();
    for (int done = 0, count; done < area; done += count) {
      count = Math.min(most, run - done % run);
      long row = (long) window.y() + done / window.width();
      long pixel = row * image.width() + window.x() + done % window.width();
      long start = offset + pixel * stride + (long) firstBand * size;
      source.read(start, chunk, 0, (count - 1) * stride + bands * size);
      for (int band = 0; band < bands; band++) {
        PlainSamples.gather(chunk, band * size, stride, size, oneBand, 0, count);
        sink.accept(ByteBuffer.wrap(oneBand), 0, index + band * area + done, count);
      }
    }
  }

  private int size() {
    return image.encoding().type().bytes();
  }
}
