package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.ops.background.CellEstimator;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;

/** What is left of the sky in a rectangular frame around an object's pixels. Not thread-safe. */
final class LocalSky {
  /** A frame with more pixels is sampled evenly. */
  private static final int MOST_SAMPLES = 1 << 16;

  /** The frame keeps a quarter of the object's size away from it. */
  private static final int GAP_DIVISOR = 4;

  private final ObjectView view;
  private final int thickness;
  private final CellEstimator estimator =
      new CellEstimator(new MeshSettings(new TileSize(256, 256), new TileSize(1, 1), 0));
  private final float[] samples = new float[MOST_SAMPLES];
  private int count;
  private long seen;
  private long stride;

  LocalSky(ObjectView view, int thickness) {
    this.view = view;
    this.thickness = thickness;
  }

  /** 0 if the frame holds no good pixel. */
  float around(Window pixels) throws IOException {
    Window box =
        pixels.grow(
            (pixels.width() - 1) / GAP_DIVISOR,
            (pixels.height() - 1) / GAP_DIVISOR,
            view.residuals.bounds());
    Window outer = box.grow(thickness, thickness, view.residuals.bounds());
    count = 0;
    seen = 0;
    stride = 1 + (outer.area() - box.area()) / MOST_SAMPLES;
    if (outer.area() <= Stamp.MAX_PIXELS) {
      view.hidden.cover(outer);
    }
    add(outer.x(), outer.y(), outer.right(), box.y());
    add(outer.x(), box.y(), box.x(), box.bottom());
    add(box.right(), box.y(), outer.right(), box.bottom());
    add(outer.x(), box.bottom(), outer.right(), outer.bottom());
    return count == 0 ? 0 : estimator.mode(samples, count);
  }

  private void add(int left, int top, int right, int bottom) throws IOException {
    if (left == right || top == bottom) {
      return;
    }
    Stamp stamp = view.hidden;
    stamp.cover(Window.between(left, top, right, bottom));
    for (int y = top; y < bottom; y++) {
      int row = stamp.rowOffset(y);
      for (int x = left; x < right; x++) {
        if (!Float.isNaN(stamp.values[row + x]) && (stride == 1 || seen++ % stride == 0)) {
          samples[count++] = stamp.values[row + x];
        }
      }
    }
  }
}
