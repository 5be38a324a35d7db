package io.skytile.solvers.internal.ops.kernel;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;

/** Continues an image past its edges as {@code c b a | a b c}. */
public final class Mirror {
  private Mirror() {}

  /** The position within {@code length} pixels that shows at any {@code position}. */
  public static int index(int position, int length) {
    if (position >= 0 && position < length) {
      return position;
    }
    long folded = Math.floorMod(position, 2L * length);
    return (int) (folded < length ? folded : 2L * length - 1 - folded);
  }

  /** A window with its whole halo, which may reach past the image. */
  public static Window around(Window core, int columns, int rows) {
    return new Window(
        core.x() - columns, core.y() - rows, core.width() + 2 * columns, core.height() + 2 * rows);
  }

  /** Fills {@code padded} from {@code source}, which holds its part inside the image. */
  public static void pad(Raster source, Window image, Raster padded) {
    Window window = padded.window();
    int left = Math.max(window.x(), 0);
    int right = Math.min(window.right(), image.width());
    float[] from = source.samples();
    float[] to = padded.samples();
    for (int band = 0; band < padded.bands(); band++) {
      for (int y = window.y(); y < window.bottom(); y++) {
        int sourceRow = source.index(left, index(y, image.height()), band) - left;
        int row = padded.index(left, y, band) - left;
        System.arraycopy(from, sourceRow + left, to, row + left, right - left);
        for (int x = window.x(); x < left; x++) {
          to[row + x] = from[sourceRow + index(x, image.width())];
        }
        for (int x = right; x < window.right(); x++) {
          to[row + x] = from[sourceRow + index(x, image.width())];
        }
      }
    }
  }
}
