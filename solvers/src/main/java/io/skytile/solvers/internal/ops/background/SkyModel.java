package io.skytile.solvers.internal.ops.background;

import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The finished mesh of a whole image: its sky and noise, cell by cell and overall. */
public final class SkyModel implements Serializable {
  private static final long serialVersionUID = 1;

  private final Window image;
  private final MeshSettings settings;
  private final int columns;
  private final float[] sky;
  private final float[] rms;
  private final float globalSky;
  private final float globalRms;
  private final float mapScale;

  /** Joins the cells of all tiles, fills the bad ones and smooths the mesh. */
  public SkyModel(Window image, MeshSettings settings, List<Cells> tiles) {
    this.image = image;
    this.settings = settings;
    this.columns = settings.columnsBefore(image.width());
    int count = Math.multiplyExact(columns, settings.rowsBefore(image.height()));
    float[] rawSky = new float[count];
    float[] rawRms = new float[count];
    float[] mapped = new float[tiles.get(0).mappedRms.length == 0 ? 0 : count];
    for (Cells cells : tiles) {
      int width = cells.window.width();
      for (int row = 0; row < cells.window.height(); row++) {
        int to = (cells.window.y() + row) * columns + cells.window.x();
        System.arraycopy(cells.sky, row * width, rawSky, to, width);
        System.arraycopy(cells.rms, row * width, rawRms, to, width);
        if (mapped.length > 0) {
          System.arraycopy(cells.mappedRms, row * width, mapped, to, width);
        }
      }
    }
    if (mapped.length > 0) {
      BadCells.fill(rawSky.clone(), mapped, columns);
    }
    BadCells.fill(rawSky, rawRms, columns);

    this.sky = medianFiltered(rawSky);
    this.rms = medianFiltered(rawRms);
    for (int i = 0; i < count; i++) {
      if (Math.abs(sky[i] - rawSky[i]) < settings.filterThreshold()) {
        sky[i] = rawSky[i];
        rms[i] = rawRms[i];
      }
    }
    if (!Double.isNaN(settings.fixedSky())) {
      Arrays.fill(sky, (float) settings.fixedSky());
    }
    this.mapScale = mapped.length == 0 ? 1 : medianRatio(rms, medianFiltered(mapped));
    this.globalSky = Selection.median(sky.clone(), count);
    this.globalRms = positiveMedian(rms);
  }

  public float globalSky() {
    return globalSky;
  }

  /** Always positive. */
  public float globalRms() {
    return globalRms;
  }

  /** What brings a map of relative noise to the image's own: their median ratio over the cells. */
  public float mapScale() {
    return mapScale;
  }

  public Surface skySurface() {
    return new Surface(sky, columns, settings.cell(), image);
  }

  public Surface rmsSurface() {
    return new Surface(rms, columns, settings.cell(), image);
  }

  /** Near a border the window shrinks on both sides, so that it keeps a gradient. */
  private float[] medianFiltered(float[] grid) {
    int rows = grid.length / columns;
    float[] filtered = new float[grid.length];
    float[] window =
        new float
            [Math.min(columns, settings.filter().width())
                * Math.min(rows, settings.filter().height())];
    for (int y = 0; y < rows; y++) {
      int reachY = Math.min(settings.filter().height() / 2, Math.min(y, rows - 1 - y));
      for (int x = 0; x < columns; x++) {
        int reachX = Math.min(settings.filter().width() / 2, Math.min(x, columns - 1 - x));
        int count = 0;
        for (int row = y - reachY; row <= y + reachY; row++) {
          for (int column = x - reachX; column <= x + reachX; column++) {
            window[count++] = grid[row * columns + column];
          }
        }
        filtered[y * columns + x] = Selection.median(window, count);
      }
    }
    return filtered;
  }

  private static float medianRatio(float[] measured, float[] mapped) {
    float[] ratios = new float[mapped.length];
    int count = 0;
    for (int i = 0; i < mapped.length; i++) {
      float ratio = measured[i] / mapped[i];
      if (ratio > 0 && Float.isFinite(ratio)) {
        ratios[count++] = ratio;
      }
    }
    return count == 0 ? 1 : Selection.median(ratios, count);
  }

  private static float positiveMedian(float[] grid) {
    float[] sorted = grid.clone();
    float median = Selection.median(sorted, sorted.length);
    if (median > 0) {
      return median;
    }
    int first = 0;
    while (first < sorted.length && sorted[first] <= 0) {
      first++;
    }
    int count = sorted.length - first;
    return count == 0
        ? 1
        : Selection.median(Arrays.copyOfRange(sorted, first, sorted.length), count);
  }
}
