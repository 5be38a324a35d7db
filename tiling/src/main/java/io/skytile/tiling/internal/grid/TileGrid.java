package io.skytile.tiling.internal.grid;

import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.util.AbstractList;
import java.util.Objects;

/** The tiles of a region in raster order, made on demand. Their cores partition the region. */
public final class TileGrid extends AbstractList<Tile> {
  /** 16 MB of floats: large enough for long reads, small enough for many threads. */
  private static final int DEFAULT_SAMPLES = 1 << 22;

  private static final int MIN_DEFAULT_ROWS = 16;

  private final Window image;
  private final Window region;
  private final TileSize size;
  private final int haloColumns;
  private final int haloRows;
  private final int columns;
  private final int count;

  public TileGrid(Window image, Window region, TileSize size, int haloColumns, int haloRows) {
    if (haloColumns < 0 || haloRows < 0) {
      throw new IllegalArgumentException(
          "A halo must not be negative: " + haloColumns + "x" + haloRows);
    }
    this.image = image;
    this.region = region;
    this.size = size;
    this.haloColumns = haloColumns;
    this.haloRows = haloRows;
    this.columns = (region.width() - 1) / size.width() + 1;
    this.count = Math.multiplyExact(columns, (region.height() - 1) / size.height() + 1);
  }

  /** Tiles as wide as the image where memory allows, since files store rows. */
  public static TileSize defaultSize(int imageWidth, int bands) {
    int pixels = Math.max(1, DEFAULT_SAMPLES / bands);
    int width = Math.max(1, Math.min(imageWidth, pixels / MIN_DEFAULT_ROWS));
    return new TileSize(width, Math.max(1, pixels / width));
  }

  /** The index of the tile whose core holds a pixel of the region. */
  public int indexAt(int x, int y) {
    return (y - region.y()) / size.height() * columns + (x - region.x()) / size.width();
  }

  @Override
  public Tile get(int index) {
    Objects.checkIndex(index, count);
    int x = region.x() + index % columns * size.width();
    int y = region.y() + index / columns * size.height();
    Window core =
        new Window(
            x,
            y,
            Math.min(size.width(), region.right() - x),
            Math.min(size.height(), region.bottom() - y));
    return new Tile(core, core.grow(haloColumns, haloRows, image));
  }

  @Override
  public int size() {
    return count;
  }
}
