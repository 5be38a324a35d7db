package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.formats.internal.image.encode.SamplePacker;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The source that an operation gives. A subclass computes one tile at a time; this class cuts large
 * windows into tiles, and rounds values as the image's encoding would. So reading it gives exactly
 * what reading its file would give.
 */
public abstract class ComputedImage implements ImageSource {
  /** The samples of a tile in all inputs. It is worked on while the cache still holds it. */
  private static final int TILE_SAMPLES = 1 << 20;

  /** A tile of several halos' height spends little of its time on them. */
  private static final int HALOS_PER_TILE = 16;

  /** The most samples of a default tile with its halo, unless the halo alone is larger. */
  private static final int MAX_PADDED_SAMPLES = 1 << 23;

  /** Moves part of a row of a 0-based band from a tile to its place in a window. */
  private interface RowMover {
    void move(TileValues tile, int band, int from, int to, int count) throws IOException;
  }

  private final ImageInfo info;
  private final SamplePacker packer;
  private Map<String, ImageSource> kept = Map.of();
  private @Nullable TileValues last;

  protected ComputedImage(ImageInfo info) {
    this.info = info;
    this.packer = new SamplePacker("the result for " + info.file(), info.encoding());
  }

  /** Computes all bands of a window. */
  protected abstract TileValues compute(Window window) throws IOException;

  /** The size of tile that suits the operation. */
  public TileSize tileSize() throws IOException {
    return tileSize(info.bands(), 0, 0);
  }

  /** A size for an operation that holds so many bands of input, with this halo. */
  protected final TileSize tileSize(long inputBands, int haloColumns, int haloRows) {
    long bands = Math.max(inputBands, info.bands());
    long mostPixels = Math.max(1, MAX_PADDED_SAMPLES / bands);
    long rows = Math.max(TILE_SAMPLES / bands / info.width(), (long) HALOS_PER_TILE * haloRows);
    long roomForRows = mostPixels / (info.width() + 2L * haloColumns) - 2L * haloRows;
    rows = Math.max(1, Math.min(rows, Math.max(roomForRows, 2L * haloRows)));
    long roomForColumns = mostPixels / (rows + 2L * haloRows) - 2L * haloColumns;
    long columns = Math.min(info.width(), Math.max(roomForColumns, haloColumns + 1L));
    return new TileSize((int) columns, (int) rows);
  }

  /** A window as one tile. The latest is kept, for readers that take it band by band. */
  public final TileValues tile(Window window) throws IOException {
    if (last == null || !last.window().equals(window)) {
      last = null;
      last = compute(window);
    }
    return last;
  }

  /** Takes over the planes of an input, and returns this image. */
  public final ComputedImage keeping(Map<String, ImageSource> planes) {
    kept = planes;
    return this;
  }

  @Override
  public Map<String, ImageSource> planes() {
    return kept;
  }

  @Override
  public final ImageInfo info() {
    return info;
  }

  @Override
  public final void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    Encoding shared = info.encoding();
    boolean plain = shared.equals(Encoding.of(SampleType.FLOAT32));
    byte[] row = new byte[window.width() * shared.type().bytes()];
    forEachRow(
        window,
        firstBand,
        bands,
        (tile, band, from, to, count) -> {
          if (plain && tile instanceof TileValues.Floats floats) {
            System.arraycopy(floats.raster().samples(), from, out, to, count);
          } else {
            tile.pack(packer, from, count, row, 0);
            Encoding encoding = info.metadata().encodingOf(band, shared);
            SampleDecoder.toFloats(row, 0, ByteOrder.LITTLE_ENDIAN, encoding, out, to, count);
          }
        });
  }

  @Override
  public final void readStored(Window window, int firstBand, int bands, byte[] out)
      throws IOException {
    int size = info.encoding().type().bytes();
    forEachRow(
        window,
        firstBand,
        bands,
        (tile, band, from, to, count) -> tile.pack(packer, from, count, out, to * size));
  }

  private void forEachRow(Window window, int firstBand, int bands, RowMover mover)
      throws IOException {
    info.requireInside(window, firstBand, bands);
    // A reader's own halo makes its windows a little larger than a tile.
    TileSize size = tileSize();
    boolean fits = window.area() <= 2L * size.width() * size.height();
    TileSize pieces = fits ? new TileSize(window.width(), window.height()) : size;
    for (Tile piece : new TileGrid(window, window, pieces, 0, 0)) {
      Window core = piece.core();
      TileValues tile = tile(core);
      for (int band = 0; band < bands; band++) {
        for (int row = 0; row < core.height(); row++) {
          int from = ((firstBand + band) * core.height() + row) * core.width();
          int to = (band * window.height() + core.y() - window.y() + row) * window.width();
          mover.move(tile, firstBand + band, from, to + core.x() - window.x(), core.width());
        }
      }
    }
  }
}
