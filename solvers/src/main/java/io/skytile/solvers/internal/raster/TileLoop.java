package io.skytile.solvers.internal.raster;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.kernel.Mirror;
import io.skytile.solvers.internal.kernel.SelfMirroring;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Feeds a {@link RasterOperation} a region's tiles with their mirrored halos. */
public final class TileLoop {
  /** The samples of a tile in all inputs. It is worked on while the cache still holds it. */
  private static final int TILE_SAMPLES = 1 << 20;

  /** A tile of several halos' height spends little of its time on them. */
  private static final int HALOS_PER_TILE = 16;

  /** The most samples of a default tile with its halo, unless the halo alone is larger. */
  private static final int MAX_PADDED_SAMPLES = 1 << 23;

  /** Takes each tile's result, whose array is then reused. */
  public interface Sink {
    void accept(Raster result) throws IOException;
  }

  private TileLoop() {}

  /** The user's tile size, or one that suits the halo; either way fit for writing {@code out}. */
  public static TileSize size(
      @Nullable TileSize asked, ImageSpec out, long inputBands, int haloColumns, int haloRows) {
    if (asked != null) {
      return RunWriter.fitting(asked, out);
    }
    long bands = Math.max(inputBands, out.bands());
    long mostPixels = Math.max(1, MAX_PADDED_SAMPLES / bands);
    long rows = Math.max(TILE_SAMPLES / bands / out.width(), (long) HALOS_PER_TILE * haloRows);
    long roomForRows = mostPixels / (out.width() + 2L * haloColumns) - 2L * haloRows;
    rows = Math.max(1, Math.min(rows, Math.max(roomForRows, 2L * haloRows)));
    long roomForColumns = mostPixels / (rows + 2L * haloRows) - 2L * haloColumns;
    long columns = Math.min(out.width(), Math.max(roomForColumns, haloColumns + 1L));
    return RunWriter.fitting(new TileSize((int) columns, (int) rows), out);
  }

  /** Computes the rows of {@code images} in raster order. */
  public static void run(
      RasterOperation operation, Images images, @Nullable TileSize asked, ImageSpec out, Sink sink)
      throws IOException {
    int columns = operation.haloColumns();
    int rows = operation.haloRows();
    int[] bands = new int[images.count()];
    for (int i = 0; i < bands.length; i++) {
      bands[i] = images.reader(i).info().bands();
    }
    ImageInfo first = images.reader(0).info();
    TileSize size = size(asked, out, Arrays.stream(bands).asLongStream().sum(), columns, rows);
    Buffer[] buffers = new Buffer[bands.length];
    Arrays.setAll(buffers, i -> new Buffer());
    Buffer clipped = new Buffer();
    Buffer results = new Buffer();
    for (Tile tile : new TileGrid(first.bounds(), images.rows(), size, columns, rows)) {
      Window wanted =
          operation instanceof SelfMirroring
              ? tile.padded()
              : Mirror.around(tile.core(), columns, rows);
      List<Raster> inputs = new ArrayList<>();
      for (int i = 0; i < bands.length; i++) {
        Raster input = buffers[i].raster(wanted, bands[i]);
        Raster read =
            wanted.equals(tile.padded()) ? input : clipped.raster(tile.padded(), bands[i]);
        images.reader(i).read(tile.padded(), 0, bands[i], read.samples());
        if (!wanted.equals(tile.padded())) {
          Mirror.pad(read, first.bounds(), input);
        }
        inputs.add(input);
      }
      Raster result = results.raster(tile.core(), operation.bands(first.bands()));
      operation.apply(inputs, result);
      sink.accept(result);
    }
  }

  /** An array that grows to the largest raster asked of it. */
  private static final class Buffer {
    private float[] samples = new float[0];

    Raster raster(Window window, int bands) {
      if (samples.length < window.area() * bands) {
        samples = Raster.allocate(window, bands).samples();
      }
      return new Raster(window, bands, samples);
    }
  }
}
