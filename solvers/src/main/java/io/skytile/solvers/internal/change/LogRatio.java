package io.skytile.solvers.internal.change;

import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.kernel.BoxSums;
import io.skytile.solvers.internal.kernel.WindowSize;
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
  private static final double NEPERS_PER_DECIBEL = Math.log(10) / 10;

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
        Arrays.fill(totals, 0);
        sums.forEach(band -> band.addRatios(done, totals));
        int to = output.index(core.x(), done, 0);
        for (int x = 0; x < totals.length; x++) {
          output.samples()[to + x] =
              (float) (bands == 1 ? totals[x] : Math.sqrt(totals[x] / bands));
        }
      }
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
      for (int x = 0; x < first.length; x++) {
        boolean missing = isMissing(from + x);
        first[x] = missing ? 0 : power(before.samples()[from + x]);
        second[x] = missing ? 0 : power(after.samples()[from + x]);
      }
      beforeSums.push();
      afterSums.push();
    }

    void addRatios(int y, double[] totals) {
      int from = before.index(left, y, band);
      double[] first = beforeSums.sums();
      double[] second = afterSums.sums();
      for (int x = 0; x < totals.length; x++) {
        double ratio = Math.log(second[x] / first[x]) / NEPERS_PER_DECIBEL;
        if (isMissing(from + x) || first[x] <= 0 || !Double.isFinite(ratio)) {
          ratio = Double.NaN;
        }
        totals[x] += before.bands() == 1 ? ratio : ratio * ratio;
      }
    }

    private boolean isMissing(int index) {
      return Float.isNaN(before.samples()[index]) || Float.isNaN(after.samples()[index]);
    }

    private double power(float sample) {
      return options.decibels() ? Math.exp(sample * NEPERS_PER_DECIBEL) : sample;
    }
  }
}
