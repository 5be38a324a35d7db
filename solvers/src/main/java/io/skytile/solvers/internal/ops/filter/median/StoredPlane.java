package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.solvers.internal.ops.kernel.Mirror;
import io.skytile.tiling.Window;

/**
 * One band of a window of an image, as little-endian stored samples.
 *
 * @param first the index, in samples, at which the band starts
 */
public record StoredPlane(byte[] bytes, int first, Window window, Window image) {
  /** The index that column 0 of a row would have; rows past the image mirror. */
  int row(int y) {
    return first + (Mirror.index(y, image.height()) - window.y()) * window.width() - window.x();
  }

  int column(int x) {
    return Mirror.index(x, image.width());
  }
}
