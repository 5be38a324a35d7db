package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.detect.Interpolation;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.tiling.Window;
import java.io.IOException;

/**
 * Fills in the pixels that have no weight. Their noise is made negative, by which the background's
 * mesh knows to leave them out.
 */
final class InterpolatedPixels implements PixelCache.Source {
  private static final int STRIP_PIXELS = 1 << 20;

  private final PixelCache.Source source;
  private final Interpolation rule;
  private float[] padded = new float[0];

  /** The source's second band is NaN where there is no weight, and its first is as stored. */
  InterpolatedPixels(PixelCache.Source source, Interpolation rule) {
    this.source = source;
    this.rule = rule;
  }

  @Override
  public int bands() {
    return 2;
  }

  @Override
  public void read(Window window, float[] out) throws IOException {
    int rows = Math.max(1, STRIP_PIXELS / window.width());
    for (int top = window.y(); top < window.bottom(); top += rows) {
      Window around =
          Window.between(
              Math.max(0, window.x() - rule.columns()),
              Math.max(0, top - rule.rows()),
              window.right(),
              Math.min(window.bottom(), top + rows));
      int noise = (int) around.area();
      padded = padded.length < 2 * noise ? new float[2 * noise] : padded;
      source.read(around, padded);
      for (int y = top; y < around.bottom(); y++) {
        int from = (y - around.y()) * around.width() + window.x() - around.x();
        int to = (y - window.y()) * window.width();
        int toNoise = (int) window.area() + to;
        System.arraycopy(padded, from, out, to, window.width());
        System.arraycopy(padded, noise + from, out, toNoise, window.width());
        for (int i = 0; i < window.width(); i++) {
          if (Float.isNaN(out[toNoise + i])) {
            int donor = donor(around, window.x() + i, y);
            out[toNoise + i] = donor < 0 ? Float.NaN : -padded[noise + donor];
            out[to + i] = donor < 0 ? Float.NaN : padded[rule.values() ? donor : from + i];
          }
        }
      }
    }
  }

  /** The index of the good pixel to borrow from, or -1. */
  private int donor(Window around, int x, int y) {
    int noise = (int) around.area();
    int at = (y - around.y()) * around.width() + x - around.x();
    for (int lag = 1; lag <= Math.min(x, rule.columns()); lag++) {
      if (!Float.isNaN(padded[noise + at - lag])) {
        return at - lag;
      }
    }
    for (int lag = 1; lag <= Math.min(y, rule.rows()); lag++) {
      if (!Float.isNaN(padded[noise + at - lag * around.width()])) {
        return at - lag * around.width();
      }
    }
    return -1;
  }
}
