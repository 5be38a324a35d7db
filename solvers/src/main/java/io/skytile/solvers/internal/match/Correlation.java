package io.skytile.solvers.internal.match;

import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pearson's correlation of a template with the window under it; each band has its own mean. */
final class Correlation implements Scorer {
  /** Each sample stays in a running sum for a template's side, and is rounded a few times. */
  private static final double ROUNDING = 4 * Math.ulp(1.0);

  /** The template with zero mean in each band, and unit length. */
  private final Patch unit;

  private @Nullable BlockCorrelator correlator;

  Correlation(Patch template) {
    double[] values = template.samples().clone();
    int area = (int) template.window().area();
    for (int first = 0; first < values.length; first += area) {
      double mean = Arrays.stream(values, first, first + area).sum() / area;
      for (int i = first; i < first + area; i++) {
        values[i] -= mean;
      }
    }
    double length = Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    Arrays.setAll(values, i -> values[i] / length);
    unit = new Patch(template.window(), template.bands(), values);
  }

  @Override
  public float score(Patch tile, int left, int top) {
    double products = 0;
    double spread = 0;
    for (int band = 0; band < unit.bands(); band++) {
      // Measured from one of its own pixels, a constant window is exactly zero.
      double level = tile.samples()[tile.index(left, top, band)];
      double sum = 0;
      double squares = 0;
      for (int y = 0; y < unit.height(); y++) {
        int row = tile.index(left, top + y, band);
        int weights = unit.index(0, y, band);
        for (int x = 0; x < unit.width(); x++) {
          double value = tile.samples()[row + x] - level;
          sum += value;
          squares += value * value;
          products += value * unit.samples()[weights + x];
        }
      }
      spread += squares - sum * sum / unit.window().area();
    }
    return spread == 0 ? 0 : (float) (products / Math.sqrt(spread));
  }

  @Override
  public void estimate(Patch tile, float[] estimates) {
    BlockCorrelator pair = correlatorFor(tile);
    Grid grid = pair.blocks;
    Window all =
        new Window(0, 0, tile.width() - unit.width() + 1, tile.height() - unit.height() + 1);
    TileSize step = new TileSize(grid.columns - unit.width() + 1, grid.rows - unit.height() + 1);
    List<Tile> blocks = new TileGrid(all, all, step, 0, 0);
    Flaws flaws = new Flaws(tile, unit);
    BlockSums first = new BlockSums(unit, grid);
    BlockSums second = new BlockSums(unit, grid);
    for (int i = 0; i < blocks.size(); i += 2) {
      Window firstPositions = blocks.get(i).core();
      Window secondPositions = blocks.get(Math.min(i + 1, blocks.size() - 1)).core();
      first.clear();
      second.clear();
      for (int band = 0; band < unit.bands(); band++) {
        first.load(tile, band, firstPositions, grid.re);
        second.load(tile, band, secondPositions, grid.im);
        pair.correlate(band);
        first.addProducts(grid.re);
        second.addProducts(grid.im);
      }
      double error = (first.energy + second.energy) * (unit.width() + unit.height()) * ROUNDING;
      Estimates target = new Estimates(tile, flaws, grid.stride, error / TOLERANCE, estimates);
      fill(target, first, firstPositions);
      fill(target, second, secondPositions);
    }
  }

  /** Where estimates go. A spread up to {@code doubtful} may be mostly rounding error. */
  private record Estimates(Patch tile, Flaws flaws, int stride, double doubtful, float[] values) {}

  private void fill(Estimates target, BlockSums sums, Window positions) {
    int columns = target.tile().width() - unit.width() + 1;
    for (int y = positions.y(); y < positions.bottom(); y++) {
      int row = (y - positions.y()) * target.stride() - positions.x();
      for (int x = positions.x(); x < positions.right(); x++) {
        double spread = sums.spreads[row + x];
        float estimate;
        if (sums.hasMissing && target.flaws().isIncomplete(x, y)) {
          estimate = Float.NaN;
        } else if (spread > target.doubtful()) {
          estimate = (float) (sums.products[row + x] / Math.sqrt(spread));
        } else {
          estimate = target.flaws().isConstant(x, y) ? 0 : score(target.tile(), x, y);
        }
        target.values()[y * columns + x] = estimate;
      }
    }
  }

  private BlockCorrelator correlatorFor(Patch tile) {
    TileSize size = BlockCorrelator.cheapestSize(tile, unit);
    if (correlator == null
        || !size.equals(new TileSize(correlator.blocks.columns, correlator.blocks.rows))) {
      correlator = new BlockCorrelator(unit, size);
    }
    return correlator;
  }
}
