package io.skytile.solvers.internal.ops.filter;

import io.skytile.solvers.internal.ops.kernel.Mirror;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.util.Arrays;

/**
 * Non-local means: a window's pixels count by how much their neighbourhoods resemble the centre's.
 * It takes one shift of the window at a time, for a cell of pixels that fits the cache.
 */
public final class NonLocalMeans extends BandFilter {
  private static final long serialVersionUID = 1;
  private static final TileSize CELL = new TileSize(256, 64);

  private final WindowSize search;
  private final WindowSize patch;
  private final float perSigma;

  /** Takes the deviation of the noise as {@code sigma}. */
  public NonLocalMeans(WindowSize search, WindowSize patch, double sigma) {
    super(new WindowSize(search.width() + patch.width() - 1, search.height() + patch.height() - 1));
    this.search = search;
    this.patch = patch;
    perSigma = (float) Math.min(1 / positive("Sigma", sigma), Float.MAX_VALUE);
  }

  @Override
  void filter(Raster input, int band, Raster output) {
    Cell work = new Cell(input);
    Window core = output.window();
    for (Tile tile : new TileGrid(core, core, CELL, 0, 0)) {
      work.filter(tile.core(), band, output);
    }
  }

  private static float[] uniform(int side) {
    float[] weights = new float[side / 2 + 1];
    Arrays.fill(weights, 1f / side);
    return weights;
  }

  private final class Cell {
    private final Raster input;
    private final Separable patchMean =
        new Separable(uniform(patch.width()), uniform(patch.height()));
    private final float[] squares =
        new float[(CELL.width() + patch.width()) * (CELL.height() + patch.height())];
    private final float[] distances = new float[CELL.width() * CELL.height()];
    private final float[] pulls = new float[distances.length];
    private final float[] weights = new float[distances.length];

    Cell(Raster input) {
      this.input = input;
    }

    void filter(Window cell, int band, Raster output) {
      int stride = input.window().width();
      int first = input.index(cell.x(), cell.y(), band);
      Arrays.fill(pulls, 0);
      Arrays.fill(weights, 1);
      for (int dy = -search.haloRows(); dy <= search.haloRows(); dy++) {
        for (int dx = -search.haloColumns(); dx <= search.haloColumns(); dx++) {
          if (dx != 0 || dy != 0) {
            addShift(cell, first, dy * stride + dx);
          }
        }
      }
      for (int y = 0; y < cell.height(); y++) {
        int to = output.index(cell.x(), cell.y() + y, band);
        for (int x = 0; x < cell.width(); x++) {
          int i = y * cell.width() + x;
          output.samples()[to + x] =
              input.samples()[first + y * stride + x] + pulls[i] / weights[i];
        }
      }
    }

    private void addShift(Window cell, int first, int shift) {
      float[] in = input.samples();
      int stride = input.window().width();
      int width = cell.width();
      int across = width + patch.width() - 1;
      int corner = first - patch.haloRows() * stride - patch.haloColumns();
      for (int y = 0; y < cell.height() + patch.height() - 1; y++) {
        Likeness.square(in, corner + y * stride, shift, perSigma, squares, y * across, across);
      }
      Window patches = Mirror.around(cell, patch.haloColumns(), patch.haloRows());
      patchMean.filter(new Raster(patches, 1, squares), 0, cell, distances, 0);
      for (int y = 0; y < cell.height(); y++) {
        Likeness.add(in, first + y * stride, shift, distances, pulls, weights, y * width, width);
      }
    }
  }
}
