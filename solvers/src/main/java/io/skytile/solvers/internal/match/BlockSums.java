package io.skytile.solvers.internal.match;

import io.skytile.tiling.Window;
import java.util.Arrays;

/** The sums, over all bands, from which the scores of one block's positions are estimated. */
final class BlockSums {
  final double[] products;

  /** Each window's sum of squared deviations from its own mean. */
  final double[] spreads;

  /** The sum of squares of the whole block, to which rounding errors are proportional. */
  double energy;

  boolean hasMissing;

  private final Patch template;
  private final int stride;
  private final double[] columnSums;
  private final double[] columnSquares;

  BlockSums(Patch template, Grid grid) {
    this.template = template;
    stride = grid.stride;
    products = new double[grid.re.length];
    spreads = new double[grid.re.length];
    columnSums = new double[stride];
    columnSquares = new double[stride];
  }

  void clear() {
    Arrays.fill(products, 0);
    Arrays.fill(spreads, 0);
    energy = 0;
    hasMissing = false;
  }

  /** Copies the pixels under some positions to {@code block}, less a typical value. */
  void load(Patch tile, int band, Window positions, double[] block) {
    int width = positions.width() + template.width() - 1;
    int height = positions.height() + template.height() - 1;
    int corner = tile.index(positions.x(), positions.y(), band);
    double level = level(tile, corner, width, height);
    Arrays.fill(columnSums, 0);
    Arrays.fill(columnSquares, 0);
    for (int y = 0; y < height; y++) {
      loadRow(tile.samples(), corner + y * tile.width(), level, block, y * stride, width);
      int top = y - template.height() + 1;
      if (top >= 0) {
        addSpreads(top * stride, positions.width());
        dropRow(block, top * stride, width);
      }
    }
    Arrays.fill(block, height * stride, block.length, 0);
  }

  void addProducts(double[] block) {
    for (int i = 0; i < products.length; i++) {
      products[i] += block[i];
    }
  }

  /** The median along the diagonal, which neither stars nor fill values move far. */
  private static double level(Patch tile, int corner, int width, int height) {
    double[] values = new double[15];
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      int index = corner + i * height / values.length * tile.width() + i * width / values.length;
      if (Double.isFinite(tile.samples()[index])) {
        values[count++] = tile.samples()[index];
      }
    }
    Arrays.sort(values, 0, count);
    return values[count / 2];
  }

  private void loadRow(double[] in, int from, double level, double[] block, int to, int width) {
    double squares = 0;
    for (int x = 0; x < width; x++) {
      double value = in[from + x] - level;
      if (!Double.isFinite(value)) {
        hasMissing = true;
        value = 0;
      }
      block[to + x] = value;
      columnSums[x] += value;
      columnSquares[x] += value * value;
      squares += value * value;
    }
    energy += squares;
    Arrays.fill(block, to + width, to + stride, 0);
  }

  private void dropRow(double[] block, int from, int width) {
    for (int x = 0; x < width; x++) {
      columnSums[x] -= block[from + x];
      columnSquares[x] -= block[from + x] * block[from + x];
    }
  }

  private void addSpreads(int to, int count) {
    int last = template.width() - 1;
    double perSample = 1.0 / template.window().area();
    double sum = 0;
    double squares = 0;
    for (int x = 0; x < last; x++) {
      sum += columnSums[x];
      squares += columnSquares[x];
    }
    for (int x = 0; x < count; x++) {
      sum += columnSums[x + last];
      squares += columnSquares[x + last];
      spreads[to + x] += squares - sum * sum * perSample;
      sum -= columnSums[x];
      squares -= columnSquares[x];
    }
  }
}
