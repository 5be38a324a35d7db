package io.skytile.formats.internal.fits;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.skytile.formats.internal.fits.TileShape.Layer;
import io.skytile.formats.internal.fits.TileTable.Extent;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.decode.RawSamples.Sink;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads windows of a tile-compressed image, decoding only the tiles that they touch. */
final class CompressedReader implements ImageReader {
  private static final long MAX_KEPT_BYTES = 96 << 20;

  private record Kept(Window bounds, byte[] samples) {}

  private final ImageInfo info;
  private final TileShape shape;
  private final TileTable table;
  private final TileDecoder decoder;
  private final int size;

  /**
   * Tiles that a window used only in part, for the next window along the same rows. The collector
   * may take them, since a bundle has many readers open.
   */
  private SoftReference<Map<Long, Kept>> keptTiles = new SoftReference<>(new HashMap<>());

  private long keptBytes;

  CompressedReader(ImageInfo info, TileShape shape, TileTable table, TileDecoder decoder) {
    this.info = info;
    this.shape = shape;
    this.table = table;
    this.decoder = decoder;
    this.size = info.encoding().type().bytes();
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    copy(
        window,
        firstBand,
        bands,
        (bytes, from, index, count) ->
            SampleDecoder.toFloats(bytes, from, LITTLE_ENDIAN, info.encoding(), out, index, count));
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    copy(
        window,
        firstBand,
        bands,
        (bytes, from, index, count) -> bytes.get(from, out, index * size, count * size));
  }

  private void copy(Window window, int firstBand, int bands, Sink sink) throws IOException {
    info.requireInside(window, firstBand, bands);
    Map<Long, Kept> kept = keptAlong(window);
    for (int band = 0; band < bands; band++) {
      Layer layer = shape.layer(firstBand + band);
      Extent last = table.extent(shape.tileAt(layer, window.right() - 1, window.bottom() - 1));
      decoder.readAheadTo(last.offset() + last.length());
      int bandStart = Math.toIntExact(band * window.area());
      for (int y = window.y(); y < window.bottom(); y += shape.height() - y % shape.height()) {
        for (int x = window.x(); x < window.right(); x += shape.width() - x % shape.width()) {
          Window tile = shape.boundsAt(x, y);
          byte[] samples = samples(shape.tileAt(layer, x, y), tile, layer, window, kept);
          Window part = tile.intersection(window);
          for (int row = y; row < part.bottom(); row++) {
            int from =
                (layer.plane() * tile.height() + row - tile.y()) * tile.width() + x - tile.x();
            int index = bandStart + (row - window.y()) * window.width() + x - window.x();
            sink.accept(ByteBuffer.wrap(samples), from * size, index, part.width());
          }
        }
      }
    }
  }

  private Map<Long, Kept> keptAlong(Window window) {
    Map<Long, Kept> kept = keptTiles.get();
    if (kept == null) {
      kept = new HashMap<>();
      keptTiles = new SoftReference<>(kept);
    }
    Window rows = new Window(0, window.y(), info.width(), window.height());
    kept.values().removeIf(tile -> !tile.bounds().overlaps(rows));
    keptBytes = 0;
    for (Kept tile : kept.values()) {
      keptBytes += tile.samples().length;
    }
    return kept;
  }

  private byte[] samples(long tile, Window bounds, Layer layer, Window window, Map<Long, Kept> kept)
      throws IOException {
    Kept known = kept.isEmpty() ? null : kept.get(tile);
    if (known != null) {
      return known.samples();
    }
    int count = (int) bounds.area() * layer.planes();
    byte[] samples = decoder.decode(tile, count);
    int bytes = count * size;
    boolean usedUp = window.contains(bounds) && layer.planes() == 1;
    if (!usedUp && keptBytes + bytes <= MAX_KEPT_BYTES) {
      kept.put(tile, new Kept(bounds, Arrays.copyOf(samples, bytes)));
      keptBytes += bytes;
    }
    return samples;
  }

  /** Rows lie where the heap holds their tiles. */
  @Override
  public PixelLayout layout() {
    return new PixelLayout() {
      @Override
      public int rowStep() {
        return shape.height();
      }

      @Override
      public List<ByteRange> ranges(int firstRow, int rows) {
        try {
          return heapRanges(firstRow, rows);
        } catch (IOException failure) {
          throw new UncheckedIOException(failure.getMessage(), failure);
        }
      }
    };
  }

  private List<ByteRange> heapRanges(int firstRow, int rows) throws IOException {
    List<ByteRange> ranges = new ArrayList<>();
    for (int band = 0; band < info.bands(); band++) {
      Layer layer = shape.layer(band);
      if (layer.plane() > 0) {
        continue;
      }
      long last = shape.tileAt(layer, info.width() - 1, firstRow + rows - 1);
      for (long tile = shape.tileAt(layer, 0, firstRow); tile <= last; tile++) {
        Extent extent = table.extent(tile);
        new ByteRange(extent.offset(), extent.length()).appendTo(ranges);
      }
    }
    return ranges;
  }
}
