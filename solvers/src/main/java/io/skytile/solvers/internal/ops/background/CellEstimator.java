package io.skytile.solvers.internal.ops.background;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Estimates the sky and its noise in mesh cells. Reuses its buffers, so it is not thread-safe. */
public final class CellEstimator {
  /** Bins for each pixel: four pixels to a bin at the peak of a Gaussian. */
  private static final double BINS_PER_PIXEL = 0.9973557;

  private static final double HISTOGRAM_SIGMAS = 5;
  private static final int USUAL_CELL_PIXELS = 64 * 64;
  private static final int LANES = SkyKernels.LANES;

  /** Tells which pixels to leave out. */
  public interface Exclusion {
    /** Writes NaN over the excluded ones among a cell's pixels, which are given row by row. */
    void blank(Window cell, float[] pixels);
  }

  private final MeshSettings settings;
  private final ClippedHistogram histogram = new ClippedHistogram();
  private final double[] sums = new double[2 * LANES];
  private final float[] values;
  private final float[] kept;
  private final int[] bins;
  private SkyKernels kernels = SkyKernels.forPixels(0);
  private double count;
  private double mean;
  private double deviation;

  public CellEstimator(MeshSettings settings) {
    this.settings = settings;
    this.values = new float[settings.cell().width() * settings.cell().height() + 2 * LANES];
    this.kept = new float[values.length];
    this.bins = new int[values.length];
  }

  /** The cells that start in the cores of some tiles. */
  public List<Cells> estimate(PixelCache pixels, List<Tile> tiles, @Nullable Exclusion exclusion)
      throws IOException {
    List<Cells> cells = new ArrayList<>();
    for (Tile tile : tiles) {
      estimate(pixels, tile.core(), exclusion).ifPresent(cells::add);
    }
    return cells;
  }

  /** The cells whose first pixel lies in {@code core}, so that each cell has one owner. */
  public Optional<Cells> estimate(PixelCache pixels, Window core, @Nullable Exclusion exclusion)
      throws IOException {
    int left = settings.columnsBefore(core.x());
    int top = settings.rowsBefore(core.y());
    int right = settings.columnsBefore(core.right());
    int bottom = settings.rowsBefore(core.bottom());
    if (left == right || top == bottom) {
      return Optional.empty();
    }
    Cells cells = new Cells(Window.between(left, top, right, bottom), pixels.bands() > 1);
    Raster raster = pixels.hold(settings.pixels(cells.window, pixels.bounds()));
    int index = 0;
    for (int row = top; row < bottom; row++) {
      for (int column = left; column < right; column++) {
        Window cell = settings.pixels(new Window(column, row, 1, 1), pixels.bounds());
        copy(raster, cell);
        if (pixels.bands() > 1) {
          blankFilledIn(raster, cell);
        }
        if (exclusion != null) {
          exclusion.blank(cell, values);
        }
        estimateCell((int) cell.area(), cells, index);
        if (pixels.bands() > 1) {
          cells.mappedRms[index] = usualRms(raster, cell);
        }
        index++;
      }
    }
    return Optional.of(cells);
  }

  /** The mode of some values, of which a cell could hold all. */
  public float mode(float[] samples, int sampleCount) {
    System.arraycopy(samples, 0, values, 0, sampleCount);
    return modeOfValues(sampleCount);
  }

  private float modeOfValues(int area) {
    Cells one = new Cells(new Window(0, 0, 1, 1), false);
    estimateCell(area, one, 0);
    return one.sky[0];
  }

  /**
   * A pixel that was filled in from a neighbour has a negative noise, and says nothing of the sky.
   */
  private void blankFilledIn(Raster raster, Window cell) {
    for (int row = 0, at = 0; row < cell.height(); row++) {
      int from = raster.index(cell.x(), cell.y() + row, 1);
      for (int i = 0; i < cell.width(); i++, at++) {
        values[at] = raster.samples()[from + i] < 0 ? Float.NaN : values[at];
      }
    }
  }

  private void copy(Raster raster, Window cell) {
    int from = raster.index(cell.x(), cell.y(), 0);
    int stride = raster.window().width();
    for (int row = 0; row < cell.height(); row++) {
      System.arraycopy(
          raster.samples(), from + row * stride, values, row * cell.width(), cell.width());
    }
  }

  /** From the mode of the map's variance, over the pixels that counted for the sky. */
  private float usualRms(Raster raster, Window cell) {
    for (int row = 0, at = 0; row < cell.height(); row++) {
      int from = raster.index(cell.x(), cell.y() + row, 1);
      for (int i = 0; i < cell.width(); i++, at++) {
        float rms = raster.samples()[from + i];
        values[at] = Float.isFinite(values[at]) ? rms * rms : Float.NaN;
      }
    }
    return (float) Math.sqrt(modeOfValues((int) cell.area()));
  }

  private void estimateCell(int area, Cells cells, int index) {
    int length = (area + LANES - 1) / LANES * LANES;
    Arrays.fill(values, area, length, Float.NaN);
    // Kernels are compiled after so many calls, however large their cells. A large cell makes each
    // of the slow first calls dear, so it counts for less, and only a longer run turns to vectors.
    kernels = SkyKernels.forPixels(area <= USUAL_CELL_PIXELS ? area : USUAL_CELL_PIXELS / 4);
    moments(values, length, area);
    if (!Double.isFinite(mean)) {
      clippedMoments(length, -Float.MAX_VALUE, Float.MAX_VALUE);
    }
    if (2 * count < area) {
      cells.sky[index] = Float.NaN;
      cells.rms[index] = Float.NaN;
      return;
    }
    double plainMean = mean;
    clippedMoments(
        length,
        (float) Math.max(-Float.MAX_VALUE, mean - 2 * deviation),
        (float) Math.min(Float.MAX_VALUE, mean + 2 * deviation));
    if (count == 0) {
      // The deviation is below a float's precision, and rounding has cut every pixel.
      cells.sky[index] = (float) plainMean;
      cells.rms[index] = 0;
      return;
    }
    int levels = (int) Math.min(ClippedHistogram.MAX_LEVELS, BINS_PER_PIXEL * count + 1);
    float spread = (float) (2 * HISTOGRAM_SIGMAS * deviation / levels);
    // Where nearly all pixels are equal, as in sparse photon counts, a bin is one count wide.
    float width = spread > 0 ? spread : 1;
    float origin = (float) (mean - HISTOGRAM_SIGMAS * deviation);
    kernels.bins(values, length, width, (float) (0.499999 - origin / width), levels, bins);
    histogram.fit(kernels, bins, length, levels);
    cells.sky[index] = (float) (origin + width * histogram.mode());
    cells.rms[index] = (float) (width * histogram.deviation());
  }

  private void clippedMoments(int length, float low, float high) {
    moments(kept, length, kernels.clip(values, length, low, high, kept));
  }

  /** Of {@code total} values, among which lie zeros that do not count. */
  private void moments(float[] among, int length, int total) {
    kernels.sums(among, length, sums);
    double sum = 0;
    double squares = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += sums[lane];
      squares += sums[LANES + lane];
    }
    count = total;
    mean = sum / total;
    double variance = squares / total - mean * mean;
    deviation = variance > 0 ? Math.sqrt(variance) : 0;
  }
}
