package io.skytile.solvers.internal.extract.detect;

import io.skytile.solvers.internal.ops.background.CellEstimator;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Blanks the pixels whose centres lie within ρ ≤ scale of any of some ellipses. */
public final class EllipseMask implements CellEstimator.Exclusion {
  private final List<Conic> ellipses;
  private final double scale;
  private final List<Conic> onRows = new ArrayList<>();
  private final List<Window> boxes = new ArrayList<>();
  private int top = -1;
  private int bottom = -1;

  public EllipseMask(List<Conic> ellipses, double scale) {
    this.ellipses = ellipses;
    this.scale = scale;
  }

  @Override
  public void blank(Window window, float[] pixels) {
    if (window.y() != top || window.bottom() != bottom) {
      selectRows(window);
    }
    for (int i = 0; i < boxes.size(); i++) {
      if (boxes.get(i).overlaps(window)) {
        blank(onRows.get(i), boxes.get(i), window, pixels);
      }
    }
  }

  /** Cells come row by row, so each looks at the few ellipses of its own rows. */
  private void selectRows(Window window) {
    top = window.y();
    bottom = window.bottom();
    onRows.clear();
    boxes.clear();
    Window rows = Window.between(0, top, Integer.MAX_VALUE, bottom);
    for (Conic ellipse : ellipses) {
      Window box = ellipse.box(scale, rows);
      if (box != null) {
        onRows.add(ellipse);
        boxes.add(box);
      }
    }
  }

  private void blank(Conic ellipse, Window box, Window window, float[] pixels) {
    Chords chords = new Chords(ellipse, scale);
    for (int y = box.y(); y < box.bottom(); y++) {
      double middle = chords.middle(y);
      double half = chords.half(y);
      double from = Math.max(window.x(), Math.ceil(middle - half));
      double to = Math.min(window.right(), Math.floor(middle + half) + 1);
      if (from < to) {
        int row = (y - window.y()) * window.width() - window.x();
        Arrays.fill(pixels, row + (int) from, row + (int) to, Float.NaN);
      }
    }
  }
}
