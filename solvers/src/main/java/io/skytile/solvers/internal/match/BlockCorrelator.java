package io.skytile.solvers.internal.match;

import io.skytile.solvers.internal.ops.kernel.Taps;
import io.skytile.tiling.TileSize;
import java.util.Arrays;

/**
 * Correlates two blocks of an image at once with a template: they are the real and the imaginary
 * part of one grid. Small templates are summed directly, others by FFT.
 */
final class BlockCorrelator {
  private static final int MAX_DIRECT_AREA = 64;
  private static final int MIN_SIDE = 32;

  /** The cost of loading and scoring a sample, in FFT stages. */
  private static final int STAGES_OF_OVERHEAD = 8;

  /** Grids past this many samples leave the second cache, which slows every stage. */
  private static final int CACHED_SAMPLES = 1 << 15;

  final Grid blocks;
  private final Patch template;
  private final Grid transposed;
  private final Grid[] spectra;

  BlockCorrelator(Patch template, TileSize size) {
    this.template = template;
    blocks = new Grid(size.width(), size.height());
    transposed = new Grid(size.height(), size.width());
    spectra = new Grid[template.window().area() <= MAX_DIRECT_AREA ? 0 : template.bands()];
    Arrays.setAll(spectra, this::spectrum);
  }

  /** The block size that covers a tile with the least work. */
  static TileSize cheapestSize(Patch tile, Patch template) {
    TileSize best = new TileSize(1, 1);
    double leastWork = Double.POSITIVE_INFINITY;
    for (int width : sides(template.width())) {
      for (int height : sides(template.height())) {
        double samples = (double) width * height;
        double blocks =
            blocks(tile.width(), template.width(), width)
                * blocks(tile.height(), template.height(), height);
        double stages = Math.log(samples) / Math.log(2) * (samples > CACHED_SAMPLES ? 1.5 : 1);
        double work = Math.ceil(blocks / 2) * samples * (stages + STAGES_OF_OVERHEAD);
        if (work < leastWork) {
          leastWork = work;
          best = new TileSize(width, height);
        }
      }
    }
    return best;
  }

  private static int[] sides(int templateSide) {
    int least = Math.max(MIN_SIDE, Integer.highestOneBit(2 * templateSide - 1));
    return templateSide > 256
        ? new int[] {least, 2 * least}
        : new int[] {least, 2 * least, 4 * least, 8 * least};
  }

  private static double blocks(int tileSide, int templateSide, int blockSide) {
    return Math.ceil((tileSide - templateSide + 1.0) / (blockSide - templateSide + 1));
  }

  /** Replaces each sample by the sum of products of the template with its corner there. */
  void correlate(int band) {
    if (spectra.length == 0) {
      sumDirectly(blocks.re, band);
      sumDirectly(blocks.im, band);
      return;
    }
    transformInto(transposed);
    transposed.multiplyByConjugate(spectra[band]);
    transposed.inverse();
    transposed.transposeInto(blocks);
    blocks.inverse();
  }

  private void sumDirectly(double[] block, int band) {
    int[] offsets = new int[(int) template.window().area()];
    Arrays.setAll(offsets, i -> i / template.width() * blocks.stride + i % template.width());
    int first = template.index(0, 0, band);
    double[] weights = Arrays.copyOfRange(template.samples(), first, first + offsets.length);
    double[] row = new double[blocks.columns - template.width() + 1];
    for (int y = 0; y <= blocks.rows - template.height(); y++) {
      Taps.sum(block, y * blocks.stride, offsets, weights, row, 0, row.length);
      System.arraycopy(row, 0, block, y * blocks.stride, row.length);
    }
  }

  private Grid spectrum(int band) {
    Arrays.fill(blocks.re, 0);
    Arrays.fill(blocks.im, 0);
    for (int y = 0; y < template.height(); y++) {
      for (int x = 0; x < template.width(); x++) {
        blocks.re[y * blocks.stride + x] =
            template.samples()[template.index(x, y, band)] / blocks.columns / blocks.rows;
      }
    }
    Grid spectrum = new Grid(blocks.rows, blocks.columns);
    transformInto(spectrum);
    return spectrum;
  }

  private void transformInto(Grid spectrum) {
    blocks.forward();
    blocks.transposeInto(spectrum);
    spectrum.forward();
  }
}
