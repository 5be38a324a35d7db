package io.skytile.solvers.internal.stack;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.solvers.internal.raster.Images;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Stacks a region, tile by tile.
 *
 * @param frames how many of the images are frames; any after them are their weights, in order
 */
record Stacking(Method method, int frames, @Nullable TileSize asked) implements Serializable {
  /** Enough of a frame to repay opening it. */
  private static final int TILE_SAMPLES = 1 << 18;

  /** How far a tile grows to hold a whole compressed strip, which would else be decoded again. */
  private static final int MAX_TILE_SAMPLES = 1 << 22;

  private static final long MAX_SPILLED_SAMPLES = 1L << 30;
  private static final int MEMORY_SAMPLES = 20 << 20;

  /** A stack that must spill anyway goes through slices that the cache can hold. */
  private static final int SPILLED_MEMORY_SAMPLES = 4 << 20;

  interface Sink {
    void accept(Raster result, Raster coverage) throws IOException;
  }

  void run(Images images, ImageSpec out, Sink sink) throws IOException {
    ImageInfo first = images.reader(0).info();
    TileSize size = RunWriter.fitting(asked != null ? asked : defaultSize(images), out);
    TileGrid tiles = new TileGrid(first.bounds(), images.rows(), size, 0, 0);
    Window largest = tiles.get(0).core();
    float[] results = Raster.allocate(largest, first.bands()).samples();
    float[] coverage = new float[results.length];
    boolean fits = (long) results.length * images.count() <= MEMORY_SAMPLES;
    Combiner combiner = new Combiner(method, frames);
    try (FrameStore store =
        new FrameStore(
            images.count(), results.length, fits ? MEMORY_SAMPLES : SPILLED_MEMORY_SAMPLES)) {
      for (Tile tile : tiles) {
        Window core = tile.core();
        int count = (int) core.area() * first.bands();
        for (int image = 0; image < images.count(); image++) {
          read(images.reader(image), core, first.bands(), store.buffer(image));
          store.put(image, count);
        }
        for (int from = 0; from < count; from += store.sliceLength()) {
          int length = Math.min(store.sliceLength(), count - from);
          float[][] slices = store.slice(from, length);
          float[][] weights = Arrays.copyOfRange(slices, frames, slices.length);
          combiner.combine(Arrays.copyOf(slices, frames), weights, length, results, coverage, from);
        }
        sink.accept(
            new Raster(core, first.bands(), results), new Raster(core, first.bands(), coverage));
      }
    }
  }

  /** A weight image of one band serves every band. */
  private static void read(ImageReader reader, Window core, int bands, float[] out)
      throws IOException {
    int area = (int) core.area();
    reader.read(core, 0, reader.info().bands(), out);
    for (int band = reader.info().bands(); band < bands; band++) {
      System.arraycopy(out, 0, out, band * area, area);
    }
  }

  private static TileSize defaultSize(Images images) throws IOException {
    ImageReader reader = images.reader(0);
    ImageInfo first = reader.info();
    long rowSamples = (long) first.width() * first.bands();
    long most = Math.min(MAX_TILE_SAMPLES, MAX_SPILLED_SAMPLES / images.count());
    long step = reader.layout().rowStep();
    long rows = Math.min(Math.max(1, TILE_SAMPLES / rowSamples / step) * step, most / rowSamples);
    return rows > 0
        ? new TileSize(first.width(), (int) rows)
        : new TileSize((int) Math.max(1, most / first.bands()), 1);
  }
}
