package io.skytile.solvers.internal.stamps;

import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Serializable;

/**
 * Where a stamp comes from.
 *
 * @param row the catalogue's, from 1
 * @param x the source's position in the frame, from 0 at the first pixel's centre
 */
record Cut(int row, Frame frame, double x, double y) implements Serializable {
  /** The pixel that holds the source becomes pixel (width / 2, height / 2) of the stamp. */
  Window window(TileSize size) {
    return new Window(
        (int) Math.round(x) - size.width() / 2,
        (int) Math.round(y) - size.height() / 2,
        size.width(),
        size.height());
  }

  /** Whether the stamp has any pixel of the frame. False for a position that is NaN. */
  boolean touchesFrame(TileSize size) {
    return frame.depth(x, y) > -Math.max(size.width(), size.height())
        && window(size).overlaps(frame.bounds());
  }
}
