package io.skytile.solvers.internal.ops.change;

import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.kernel.BoxSums;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The ratio of two dates' window means in decibels; for several bands, the ratios' root mean
 * square.
 *
 * @param decibels whether the samples are in decibels, and must first become powers
 */
public record LogRatio(WindowSize size, boolean decibels) implements RasterOperation {
  @Override
  public int haloColumns() {
    return size.haloColumns();
  }

  @Override
  public int haloRows() {
    return size.haloRows();
  }

  @Override
  public int bands(int inputBands) {
    return 1;
  }

  @Override
  public void apply(List<Raster> inputs, Raster output) {
    Window core = output.window();
    int bands = inputs.get(0).bands();
    List<Band> sums = new ArrayList<>();
    for (int band = 0; band < bands; band++) {
      sums.add(new Band(this, inputs.get(0), inputs.get(1), band, core));
    }
    double[] totals = new double[core.width()];
    for (int y = core.y() - haloRows(); y < core.bottom() + haloRows(); y++) {
      for (Band band : sums) {
        band.push(y);
      }
      int done = y - haloRows();
      if (done >= core.y()) {
        double[] change = bands == 1 ? sums.get(0).ratios(done) : meanSize(sums, done, totals);
        narrow(change, output.samples(), output.index(core.x(), done, 0));
      }
    }
  }

  private static double[] meanSize(List<Band> bands, int y, double[] totals) {
    Arrays.fill(totals, 0);
    for (Band band : bands) {
      double[] ratios = band.ratios(y);
      for (int x = 0; x < totals.length; x++) {
        totals[x] += ratios[x] * ratios[x];
      }
    }
    Arrays.setAll(totals, x -> Math.sqrt(totals[x] / bands.size()));
    return totals;
  }

  private static void narrow(double[] row, float[] samples, int to) {
    for (int x = 0; x < row.length; x++) {
      samples[to + x] = (float) row[x];
    }
  }

  /** Both dates' sums run over the same pixels, so their ratio is that of the means. */
  private static final class Band {
    private final LogRatio options;
    private final Raster before;
    private final Raster after;
    private final int band;
    private final int left;
    private final BoxSums beforeSums;
    private final BoxSums afterSums;

    Band(LogRatio options, Raster before, Raster after, int band, Window core) {
      this.options = options;
      this.before = before;
      this.after = after;
      this.band = band;
      left = core.x();
      beforeSums = new BoxSums(options.size(), core.width());
      afterSums = new BoxSums(options.size(), core.width());
    }

    void push(int y) {
      int from = before.index(left - options.haloColumns(), y, band);
      double[] first = beforeSums.row();
      double[] second = afterSums.row();
      if (options.decibels()) {
        for (int x = 0; x < first.length; x++) {
          boolean missing = isMissing(from + x);
          first[x] = missing ? 0 : Math.exp(before.samples()[from + x] / Decibels.PER_NEPER);
          second[x] = missing ? 0 : Math.exp(after.samples()[from + x] / Decibels.PER_NEPER);
        }
      } else {
        Decibels.pair(before.samples(), after.samples(), from, first, second);
      }
      beforeSums.push();
      afterSums.push();
    }

    /** Valid until the next call. */
    double[] ratios(int y) {
      double[] ratios = afterSums.sums();
      Decibels.ofRatios(ratios, beforeSums.sums());
      int from = before.index(left, y, band);
      for (int x = 0; x < ratios.length; x++) {
        if (isMissing(from + x)) {
          ratios[x] = Double.NaN;
        }
      }
      return ratios;
    }

    private boolean isMissing(int index) {
      return Float.isNaN(before.samples()[index]) || Float.isNaN(after.samples()[index]);
    }
  }
}
