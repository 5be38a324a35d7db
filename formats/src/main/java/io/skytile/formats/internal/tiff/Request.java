package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.Window;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** One read of a window: takes decoded rows of chunks, and hands on runs of one band's samples. */
final class Request {
  /** Interleaved pixels stay in the first-level cache while each band is picked from them. */
  private static final int PIECE_BYTES = 24 << 10;

  private static final int LEAST_PIECE_PIXELS = 16;

  /** Takes a run of samples; {@code index} is its place in the caller's array. */
  interface Sink {
    void accept(ByteBuffer bytes, int from, ByteOrder order, int band, int index, int count);
  }

  private final Geometry geometry;
  private final SampleFormat format;
  private final Window window;
  private final int firstBand;
  private final int bands;
  private final Sink sink;
  private final Scratch scratch = Scratch.ofThread();

  Request(Page page, Window window, int firstBand, int bands, Sink sink) {
    this.geometry = page.geometry();
    this.format = page.format();
    this.window = window;
    this.firstBand = firstBand;
    this.bands = bands;
    this.sink = sink;
  }

  Window window() {
    return window;
  }

  /** Whether some bands of the chunks that this touches are left for a later request. */
  boolean skipsBands() {
    return bands < geometry.interleaved();
  }

  /** The chunks that the window touches, in the order of their numbers. */
  int[] chunks() {
    int left = window.x() / geometry.chunkWidth();
    int top = window.y() / geometry.chunkHeight();
    int across = (window.right() - 1) / geometry.chunkWidth() - left + 1;
    int down = (window.bottom() - 1) / geometry.chunkHeight() - top + 1;
    boolean planar = geometry.planes() > 1;
    int[] chunks = new int[across * down * (planar ? bands : 1)];
    for (int i = 0; i < chunks.length; i++) {
      int plane = planar ? firstBand + i / (across * down) : 0;
      chunks[i] = geometry.chunk(plane, top + i / across % down, left + i % across);
    }
    return chunks;
  }

  /**
   * Takes pixels of a chunk.
   *
   * @param bit where the first pixel of {@code part} starts in {@code bytes}
   * @param rowBytes from one row to the next in {@code bytes}
   * @param part lies within the window
   */
  void accept(int chunk, Window part, byte[] bytes, long bit, int rowBytes, ByteOrder order) {
    int plane = geometry.firstBand(chunk);
    int pixelBits = geometry.interleaved() * geometry.bits();
    boolean oneRun =
        part.width() == window.width() && (long) part.width() * pixelBits == 8L * rowBytes;
    int length = oneRun ? (int) part.area() : part.width();
    int pixelBytes = geometry.interleaved() * format.type().bytes();
    boolean direct = geometry.interleaved() == 1 && !format.isPacked();
    int piece = direct ? length : Math.max(LEAST_PIECE_PIXELS, PIECE_BYTES / pixelBytes);
    for (int row = 0; row < (oneRun ? 1 : part.height()); row++) {
      int index = index(part.x(), part.y() + row);
      for (int done = 0; done < length; done += piece) {
        long start = bit + 8L * row * rowBytes + (long) done * pixelBits;
        int count = Math.min(piece, length - done);
        if (format.isPacked()) {
          byte[] wide = scratch.unpacked(count * pixelBytes);
          format.unpack(bytes, start, order, count * geometry.interleaved(), wide, 0);
          acceptPixels(plane, wide, 0, ByteOrder.LITTLE_ENDIAN, index + done, count);
        } else {
          acceptPixels(plane, bytes, (int) (start >>> 3), order, index + done, count);
        }
      }
    }
  }

  /** Takes pixels of a chunk that holds one band, in whole bytes, from the start of a buffer. */
  void acceptBand(int chunk, Window part, ByteBuffer bytes, int rowBytes, ByteOrder order) {
    boolean oneRun =
        part.width() == window.width() && part.width() * format.type().bytes() == rowBytes;
    int length = oneRun ? (int) part.area() : part.width();
    for (int row = 0; row < (oneRun ? 1 : part.height()); row++) {
      int index = index(part.x(), part.y() + row);
      emit(bytes, row * rowBytes, order, geometry.firstBand(chunk), index, length);
    }
  }

  /** Fills an absent chunk's pixels with the nodata value, or with 0 if there is none. */
  void acceptAbsent(int chunk, @Nullable Number nodata) {
    Window part = geometry.window(chunk).intersection(window);
    SampleType type = format.type();
    byte[] row = new byte[Math.min(part.width(), PIECE_BYTES) * type.bytes()];
    for (int at = 0; nodata != null && at < row.length; at += type.bytes()) {
      SampleBytes.put(row, at, format.partBytes(), format.bitsOf(nodata));
    }
    int first = geometry.planes() > 1 ? geometry.firstBand(chunk) : firstBand;
    for (int band = first; band < first + (geometry.planes() > 1 ? 1 : bands); band++) {
      for (int y = part.y(); y < part.bottom(); y++) {
        for (int x = part.x(); x < part.right(); x += PIECE_BYTES) {
          emit(
              ByteBuffer.wrap(row),
              0,
              ByteOrder.LITTLE_ENDIAN,
              band,
              index(x, y),
              Math.min(PIECE_BYTES, part.right() - x));
        }
      }
    }
  }

  private void acceptPixels(
      int plane, byte[] bytes, int from, ByteOrder order, int index, int count) {
    if (geometry.interleaved() == 1) {
      emit(ByteBuffer.wrap(bytes), from, order, plane, index, count);
      return;
    }
    int size = format.type().bytes();
    byte[] one = scratch.band(count * size);
    for (int band = firstBand; band < firstBand + bands; band++) {
      BandPicker.pick(bytes, from + band * size, geometry.bands(), size, one, count);
      emit(ByteBuffer.wrap(one), 0, order, band, index, count);
    }
  }

  private void emit(ByteBuffer bytes, int from, ByteOrder order, int band, int index, int count) {
    sink.accept(bytes, from, order, band, (band - firstBand) * (int) window.area() + index, count);
  }

  private int index(int x, int y) {
    return (y - window.y()) * window.width() + x - window.x();
  }
}
