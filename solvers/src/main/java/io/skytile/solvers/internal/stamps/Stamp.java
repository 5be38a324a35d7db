package io.skytile.solvers.internal.stamps;

import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Serializable;

/** The pixels around one source, row after row. */
record Stamp(Cut cut, float[] pixels, Facts facts) {
  /** Part of the stamp lies outside the frame, and is 0. */
  static final int PADDED = 1;

  /** The frame has missing or infinite pixels there, which stay as they are. */
  static final int NOT_FINITE = 2;

  /** The sky is the median of a border of this share of the stamp's side. */
  private static final double BORDER = 0.1;

  /**
   * What cutting found.
   *
   * @param sky the level that was subtracted
   */
  record Facts(int flags, float sky) implements Serializable {}

  /** Takes a raster that covers all that the stamp has of its frame. */
  static Stamp of(Cut cut, TileSize size, Raster raster, boolean subtractSky) {
    Window window = cut.window(size);
    Window inside = inside(cut, size);
    float sky = subtractSky ? sky(raster, window, inside) : 0;
    int flags = inside.equals(window) ? 0 : PADDED;
    float[] pixels = new float[size.width() * size.height()];
    for (int y = inside.y(); y < inside.bottom(); y++) {
      int from = raster.index(inside.x(), y, 0);
      int to = (y - window.y()) * size.width() + inside.x() - window.x();
      for (int i = 0; i < inside.width(); i++) {
        pixels[to + i] = raster.samples()[from + i] - sky;
        flags |= Float.isFinite(pixels[to + i]) ? 0 : NOT_FINITE;
      }
    }
    return new Stamp(cut, pixels, new Facts(flags, sky));
  }

  /** The part of a stamp's window that its frame has. */
  static Window inside(Cut cut, TileSize size) {
    return cut.window(size).intersection(cut.frame().bounds());
  }

  /** 0 if the border has no finite pixel. */
  private static float sky(Raster raster, Window window, Window inside) {
    int border = (int) Math.max(1, BORDER * Math.min(window.width(), window.height()));
    float[] values = new float[(int) inside.area()];
    int count = 0;
    for (int y = inside.y(); y < inside.bottom(); y++) {
      int fromRim = Math.min(y - window.y(), window.bottom() - 1 - y);
      for (int x = inside.x(); x < inside.right(); x++) {
        int fromSide = Math.min(x - window.x(), window.right() - 1 - x);
        if (Math.min(fromRim, fromSide) < border && Float.isFinite(raster.get(x, y))) {
          values[count++] = raster.get(x, y);
        }
      }
    }
    return count == 0 ? 0 : Selection.median(values, count);
  }
}
