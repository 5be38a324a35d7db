package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.run.TaskSum;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One task's share of the first pass. */
final class Surveyor implements TaskSum<Survey> {
  private final int[] bands;
  private final boolean noise;
  private final MomentSum spectraSum;
  private final MomentSum differenceSum;
  private final BitSet seenBands = new BitSet();
  private final BitSet usefulInputs = new BitSet();
  private final @Nullable TileSize wanted;
  private final double[] origin;
  private final double[][] neighbours;
  private boolean allBandsSeen;

  Surveyor(int[] bands, boolean noise, @Nullable TileSize wanted, Algebra algebra) {
    this.wanted = wanted;
    this.bands = bands;
    this.noise = noise;
    spectraSum = new MomentSum(bands.length, algebra);
    differenceSum = new MomentSum(noise ? bands.length : 0, algebra);
    origin = new double[bands.length];
    neighbours = new double[2][bands.length];
  }

  @Override
  public void add(int input, ImageSource image, Window rows) throws IOException {
    Spectra spectra = new Spectra(image, bands);
    for (Tile tile : new TileGrid(rows, rows, spectra.tileSize(wanted, 0), 0, 0)) {
      Window core = tile.core();
      // A pair of neighbours belongs to the tile of its left pixel.
      int width = core.width() + (noise && core.right() < rows.right() ? 1 : 0);
      spectra.load(new Window(core.x(), core.y(), width, core.height()));
      for (int row = 0; row < core.height(); row++) {
        if (addSpectra(spectra, row * width, core.width())) {
          usefulInputs.set(input);
        }
        if (noise) {
          addDifferences(spectra, row * width, width);
        }
      }
    }
  }

  @Override
  public Survey finish() {
    if (allBandsSeen) {
      seenBands.set(0, bands.length);
    }
    return new Survey(spectraSum.finish(), differenceSum.finish(), seenBands, usefulInputs);
  }

  private boolean addSpectra(Spectra spectra, int first, int count) {
    boolean any = false;
    for (int pixel = first; pixel < first + count; pixel++) {
      if (spectraSum.add(spectra, pixel)) {
        any = true;
        allBandsSeen = true;
      } else if (!allBandsSeen) {
        noteBands(spectra, pixel);
      }
    }
    return any;
  }

  private void noteBands(Spectra spectra, int pixel) {
    spectra.centre(pixel, origin, neighbours[0], 0);
    for (int b = seenBands.nextClearBit(0); b < bands.length; b = seenBands.nextClearBit(b + 1)) {
      if (Double.isFinite(neighbours[0][b])) {
        seenBands.set(b);
      }
    }
  }

  private void addDifferences(Spectra spectra, int first, int count) {
    boolean leftComplete = false;
    for (int i = 0; i < count; i++) {
      boolean complete = spectra.centre(first + i, origin, neighbours[i & 1], 0);
      if (complete && leftComplete) {
        differenceSum.addDifference(neighbours[i & 1], neighbours[~i & 1]);
      }
      leftComplete = complete;
    }
  }
}
