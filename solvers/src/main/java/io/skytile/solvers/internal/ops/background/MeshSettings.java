package io.skytile.solvers.internal.ops.background;

import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Serializable;

/**
 * How the sky is estimated.
 *
 * @param cell the size of a mesh cell in pixels
 * @param filter the median filter's size in cells
 * @param filterThreshold the filter leaves alone a cell whose sky it would move by less
 * @param fixedSky the sky of every pixel, or NaN to estimate it; the noise is estimated either way
 */
public record MeshSettings(TileSize cell, TileSize filter, double filterThreshold, double fixedSky)
    implements Serializable {
  public static final MeshSettings DEFAULT =
      new MeshSettings(new TileSize(64, 64), new TileSize(3, 3), 0);

  /** A cell is held whole, and its histogram sums must stay exact. */
  private static final int MAX_CELL_SIDE = 4096;

  public MeshSettings {
    if (cell.width() > MAX_CELL_SIDE || cell.height() > MAX_CELL_SIDE) {
      throw new IllegalArgumentException(
          "A background cell's side must be at most " + MAX_CELL_SIDE + ": " + cell);
    }
    if (filter.width() % 2 == 0 || filter.height() % 2 == 0) {
      throw new IllegalArgumentException("The background filter's size must be odd: " + filter);
    }
    if (!(filterThreshold >= 0)) {
      throw new IllegalArgumentException(
          "The background filter's threshold must not be negative: " + filterThreshold);
    }
  }

  public MeshSettings(TileSize cell, TileSize filter, double filterThreshold) {
    this(cell, filter, filterThreshold, Double.NaN);
  }

  /** How many cell columns start left of {@code x}. */
  int columnsBefore(int x) {
    return -Math.floorDiv(-x, cell.width());
  }

  int rowsBefore(int y) {
    return -Math.floorDiv(-y, cell.height());
  }

  /** The pixels of a window of cells. */
  Window pixels(Window cells, Window image) {
    return Window.between(
        cells.x() * cell.width(),
        cells.y() * cell.height(),
        (int) Math.min(image.width(), (long) cells.right() * cell.width()),
        (int) Math.min(image.height(), (long) cells.bottom() * cell.height()));
  }
}
