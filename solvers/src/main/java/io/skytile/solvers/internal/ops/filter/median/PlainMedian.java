package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;

/** Medians for any window and type, with missing samples, in plain Java. */
final class PlainMedian {
  private static final int MIN_CELL = 64;

  private final SampleOrder order;
  private final WindowSize size;
  private final TileSize cellSize;
  private final int stride;
  private final long[] keys;
  private final long[] gathered;
  private final RankWindow window;

  /** A summed-area table of the missing keys, one row and column larger than the keys. */
  private final int[] missing;

  PlainMedian(SampleOrder order, WindowSize size) {
    this.order = order;
    this.size = size;
    cellSize = new TileSize(cellSide(size.width()), cellSide(size.height()));
    stride = cellSize.width() + size.width();
    keys = new long[stride * (cellSize.height() + size.height())];
    missing = new int[keys.length];
    gathered = new long[size.area()];
    window = new RankWindow(keys);
  }

  private static int cellSide(int windowSide) {
    return Math.max(MIN_CELL, Math.min(windowSide, 8 * MIN_CELL));
  }

  void filter(StoredPlane in, Window area, StoredPlane out) {
    for (Tile cell : new TileGrid(area, area, cellSize, 0, 0)) {
      load(in, cell.core());
      slide(cell.core(), out);
    }
  }

  /** Corrects the medians of {@code area} that were computed as if no sample were missing. */
  void repair(StoredPlane in, Window area, StoredPlane out) {
    for (Tile tile : new TileGrid(area, area, cellSize, 0, 0)) {
      Window cell = tile.core();
      if (load(in, cell) == 0) {
        continue;
      }
      // Selection costs about the window's area for each pixel; sliding, its height for all.
      if (countSpoilt(cell) * size.area() < cell.area() * (4 + size.height() / 2)) {
        selectSpoilt(cell, out);
      } else {
        slide(cell, out);
      }
    }
  }

  /** Reads the keys of a cell and its halo, row after row, and counts the missing ones. */
  private int load(StoredPlane in, Window cell) {
    int width = keysAcross(cell);
    int height = cell.height() + size.height() - 1;
    int left = cell.x() - size.haloColumns();
    for (int y = 0; y < height; y++) {
      int row = in.row(cell.y() - size.haloRows() + y);
      int inRow = 0;
      for (int x = 0; x < width; x++) {
        long key = order.key(in.bytes(), row + in.column(left + x));
        keys[y * width + x] = key;
        inRow += order.isMissing(key) ? 1 : 0;
        missing[(y + 1) * stride + x + 1] = missing[y * stride + x + 1] + inRow;
      }
    }
    return missing[height * stride + width];
  }

  private long countSpoilt(Window cell) {
    long spoilt = 0;
    for (int y = 0; y < cell.height(); y++) {
      for (int x = 0; x < cell.width(); x++) {
        spoilt += seesMissing(x, y) && !order.isMissing(centre(cell, x, y)) ? 1 : 0;
      }
    }
    return spoilt;
  }

  private void selectSpoilt(Window cell, StoredPlane out) {
    for (int y = 0; y < cell.height(); y++) {
      int row = out.row(cell.y() + y) + cell.x();
      for (int x = 0; x < cell.width(); x++) {
        if (seesMissing(x, y)) {
          long centre = centre(cell, x, y);
          order.put(order.isMissing(centre) ? centre : select(cell, x, y), out.bytes(), row + x);
        }
      }
    }
  }

  private long select(Window cell, int left, int top) {
    int count = 0;
    for (int y = top; y < top + size.height(); y++) {
      for (int x = left; x < left + size.width(); x++) {
        gathered[count] = keys[y * keysAcross(cell) + x];
        count += order.isMissing(gathered[count]) ? 0 : 1;
      }
    }
    long upper = Selection.select(gathered, count, count / 2);
    return count % 2 == 1 ? upper : order.midpoint(Selection.lowerMiddle(gathered, count), upper);
  }

  private void slide(Window cell, StoredPlane out) {
    int width = keysAcross(cell);
    window.rank(width * (cell.height() + size.height() - 1), order);
    for (int y = 0; y < cell.height(); y++) {
      int row = out.row(cell.y() + y) + cell.x();
      window.clear();
      for (int x = 0; x < size.width() - 1; x++) {
        window.update(y * width + x, width, size.height(), 1);
      }
      for (int x = 0; x < cell.width(); x++) {
        window.update(y * width + x + size.width() - 1, width, size.height(), 1);
        long centre = centre(cell, x, y);
        order.put(order.isMissing(centre) ? centre : window.median(order), out.bytes(), row + x);
        window.update(y * width + x, width, size.height(), -1);
      }
    }
  }

  private boolean seesMissing(int x, int y) {
    int top = y * stride + x;
    int bottom = top + size.height() * stride;
    return missing[bottom + size.width()] - missing[bottom]
        != missing[top + size.width()] - missing[top];
  }

  private long centre(Window cell, int x, int y) {
    return keys[(y + size.haloRows()) * keysAcross(cell) + x + size.haloColumns()];
  }

  private int keysAcross(Window cell) {
    return cell.width() + size.width() - 1;
  }
}
