package io.skytile.solvers.internal.match;

import org.jspecify.annotations.Nullable;

/** Tells exactly which windows of a tile lack a pixel or are constant, by summed-area tables. */
final class Flaws {
  private interface Test {
    boolean holds(int x, int y, int index);
  }

  private final Patch tile;
  private final int width;
  private final int height;
  private int @Nullable [] missing;
  private int @Nullable [] stepsAcross;
  private int @Nullable [] stepsDown;

  Flaws(Patch tile, Patch template) {
    this.tile = tile;
    width = template.width();
    height = template.height();
  }

  boolean isIncomplete(int left, int top) {
    if (missing == null) {
      missing = table((x, y, i) -> !Double.isFinite(tile.samples()[i]));
    }
    return any(missing, left, top, left + width, top + height);
  }

  boolean isConstant(int left, int top) {
    if (stepsAcross == null || stepsDown == null) {
      double[] samples = tile.samples();
      stepsAcross = table((x, y, i) -> x > 0 && samples[i] != samples[i - 1]);
      stepsDown = table((x, y, i) -> y > 0 && samples[i] != samples[i - tile.width()]);
    }
    return !any(stepsAcross, left + 1, top, left + width, top + height)
        && !any(stepsDown, left, top + 1, left + 1, top + height);
  }

  private int[] table(Test test) {
    int stride = tile.width() + 1;
    int[] table = new int[stride * (tile.height() + 1)];
    for (int y = 0; y < tile.height(); y++) {
      int inRow = 0;
      for (int x = 0; x < tile.width(); x++) {
        for (int band = 0; band < tile.bands(); band++) {
          inRow += test.holds(x, y, tile.index(x, y, band)) ? 1 : 0;
        }
        table[(y + 1) * stride + x + 1] = table[y * stride + x + 1] + inRow;
      }
    }
    return table;
  }

  private boolean any(int[] table, int left, int top, int right, int bottom) {
    int stride = tile.width() + 1;
    return table[bottom * stride + right] - table[bottom * stride + left]
        != table[top * stride + right] - table[top * stride + left];
  }
}
