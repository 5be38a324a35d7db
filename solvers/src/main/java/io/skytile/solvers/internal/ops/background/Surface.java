package io.skytile.solvers.internal.ops.background;

import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.util.Arrays;

/**
 * A mesh interpolated to pixels by SExtractor's bicubic spline. A pixel's value depends on its
 * image coordinates alone, never on the window asked for. Not thread-safe.
 */
public final class Surface {
  /** Photometry returns to rows that detection has solved; a power of two. */
  private static final int CACHED_ROWS = 2048;

  private final int columns;
  private final boolean linearRows;
  private final SplineBasis alongX;
  private final SplineBasis alongY;
  private final float[][] meshColumns;
  private final double[] pivots;
  private final double[] sweep;
  private final float[][] cachedNodes = new float[CACHED_ROWS][];
  private final int[] cachedRow = new int[CACHED_ROWS];

  Surface(float[] mesh, int columns, TileSize cell, Window image) {
    int rows = mesh.length / columns;
    this.columns = columns;
    this.linearRows = rows == 1;
    // SExtractor centres pixels on x but not on y; the reference numbers depend on it.
    this.alongX = new SplineBasis(image.width(), cell.width(), columns, 0.5);
    this.alongY = new SplineBasis(image.height(), cell.height(), rows, 0);
    this.pivots = new double[Math.max(columns, rows)];
    this.sweep = new double[pivots.length];
    for (int k = 1; k < pivots.length; k++) {
      pivots[k] = -1 / (pivots[k - 1] + 4);
    }
    this.meshColumns = new float[columns][2 * rows + 2];
    for (int column = 0; column < columns; column++) {
      for (int row = 0; row < rows; row++) {
        meshColumns[column][2 * row] = mesh[row * columns + column];
      }
      solveCurvatures(meshColumns[column], rows);
    }
    Arrays.fill(cachedRow, -1);
  }

  /** Writes the columns [from, to) of a row at {@code offset}, and may spoil what follows them. */
  public void row(int y, int from, int to, float[] out, int offset) {
    SkyKernels.forPixels(to - from).spline(alongX, nodes(y), from, to, out, offset);
  }

  /** As {@link #row}, but writes the pixels minus this surface; NaN where a pixel is not finite. */
  public void subtractRow(Raster pixels, int y, int from, int to, float[] out, int offset) {
    SkyKernels kernels = SkyKernels.forPixels(to - from);
    kernels.spline(alongX, nodes(y), from, to, out, offset);
    kernels.subtract(pixels.samples(), pixels.index(from, y, 0), out, offset, to - from);
  }

  public Raster evaluate(Window window) {
    Raster values = Raster.allocate(window, 1);
    for (int y = window.y(); y < window.bottom(); y++) {
      row(y, window.x(), window.right(), values.samples(), values.index(window.x(), y, 0));
    }
    return values;
  }

  /** A new raster of the pixels minus this surface. */
  public Raster subtractFrom(Raster pixels) {
    Window window = pixels.window();
    Raster values = Raster.allocate(window, 1);
    for (int y = window.y(); y < window.bottom(); y++) {
      int offset = values.index(window.x(), y, 0);
      subtractRow(pixels, y, window.x(), window.right(), values.samples(), offset);
    }
    return values;
  }

  private float[] nodes(int y) {
    int slot = y & (CACHED_ROWS - 1);
    if (cachedRow[slot] != y) {
      solveRow(y, slot);
    }
    return cachedNodes[slot];
  }

  private void solveRow(int y, int slot) {
    if (cachedRow[slot] < 0) {
      cachedNodes[slot] = new float[2 * columns + 2];
    }
    float[] nodes = cachedNodes[slot];
    for (int column = 0; column < columns; column++) {
      nodes[2 * column] = alongY.value(meshColumns[column], y);
    }
    if (!linearRows) {
      solveCurvatures(nodes, columns);
    }
    cachedRow[slot] = y;
  }

  /** SExtractor's recurrence, which divides by 6 at each step, unlike the natural spline's. */
  private void solveCurvatures(float[] nodes, int count) {
    for (int k = 1; k < count - 1; k++) {
      double bend = (double) nodes[2 * k + 2] - 2.0 * nodes[2 * k] + nodes[2 * k - 2];
      sweep[k] = pivots[k] * (sweep[k - 1] - 6 * bend);
    }
    double curvature = 0;
    for (int k = count - 2; k > 0; k--) {
      curvature = (pivots[k] * curvature + sweep[k]) * (1.0 / 6);
      nodes[2 * k + 1] = (float) curvature;
    }
  }
}
