package io.skytile.formats.internal.fits;

import io.skytile.formats.BadInputException;
import io.skytile.tiling.Window;
import java.util.Arrays;

/** How a compressed image is cut into tiles, which are numbered with the first axis fastest. */
final class TileShape {
  static final int MAX_TILE_BYTES = 512 << 20;

  private final int[] axes;
  private final int[] tile;

  /**
   * The tiles that hold one band.
   *
   * @param firstTile the number of the one at the origin
   * @param plane the band's place among the planes of each
   */
  record Layer(long firstTile, int plane, int planes) {}

  private TileShape(int[] axes, int[] tile) {
    this.axes = axes;
    this.tile = tile;
  }

  /** The image's axes must be within the limits of an image. */
  static TileShape of(Header header, int sampleBytes, long tableRows) throws BadInputException {
    long[] declared = header.axes("ZNAXIS");
    int[] axes = new int[Math.max(2, declared.length)];
    Arrays.fill(axes, 1);
    int[] tile = axes.clone();
    double bytes = Math.max(Integer.BYTES, sampleBytes);
    double tiles = 1;
    for (int axis = 0; axis < declared.length; axis++) {
      axes[axis] = (int) declared[axis];
      long size = header.integer("ZTILE" + (axis + 1), 1, Long.MAX_VALUE, axis == 0 ? axes[0] : 1);
      tile[axis] = (int) Math.min(size, axes[axis]);
      bytes *= tile[axis];
      tiles *= (axes[axis] - 1) / tile[axis] + 1;
    }
    // Decoding holds a tile up to three times.
    long limit = Math.min(MAX_TILE_BYTES, Runtime.getRuntime().maxMemory() / 4);
    if (bytes > limit) {
      throw new BadInputException(
          header.file(),
          "HDU %d has tiles that decode to %d bytes, past the limit of %d"
              .formatted(header.index(), (long) bytes, limit),
          limit < MAX_TILE_BYTES
              ? "Give Java a larger heap, or compress it again with smaller tiles."
              : "Compress it again with smaller tiles.");
    }
    if (tiles != tableRows) {
      throw header.corrupt("has " + tableRows + " table rows for " + (long) tiles + " tiles");
    }
    return new TileShape(axes, tile);
  }

  int width() {
    return tile[0];
  }

  int height() {
    return tile[1];
  }

  Layer layer(int band) {
    long firstTile = 0;
    long tilesBefore = (long) count(0) * count(1);
    int plane = 0;
    int planes = 1;
    int rest = band;
    for (int axis = 2; axis < axes.length; axis++) {
      int position = rest % axes[axis];
      rest /= axes[axis];
      int step = position / tile[axis];
      firstTile += step * tilesBefore;
      tilesBefore *= count(axis);
      plane += position % tile[axis] * planes;
      planes *= Math.min(tile[axis], axes[axis] - step * tile[axis]);
    }
    return new Layer(firstTile, plane, planes);
  }

  /** The number of the tile that holds a pixel. */
  long tileAt(Layer layer, int x, int y) {
    return layer.firstTile() + (long) (y / tile[1]) * count(0) + x / tile[0];
  }

  /** The pixels of the tile that holds a pixel. */
  Window boundsAt(int x, int y) {
    int left = x - x % tile[0];
    int top = y - y % tile[1];
    return new Window(
        left, top, Math.min(tile[0], axes[0] - left), Math.min(tile[1], axes[1] - top));
  }

  private int count(int axis) {
    return (axes[axis] - 1) / tile[axis] + 1;
  }
}
