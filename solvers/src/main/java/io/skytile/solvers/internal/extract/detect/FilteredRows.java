package io.skytile.solvers.internal.extract.detect;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.Arrays;

/**
 * Walks down a window, subtracting the sky and filtering one row at a time, within the processor's
 * cache. Masked pixels and those outside the image count as 0. Index 0 of each result is the
 * window's first column.
 */
final class FilteredRows {
  private final Residuals residuals;
  private final FilterKernel kernel;
  private final FilterKernel noiseKernel;
  private final boolean relativeToMap;
  private final boolean matched;
  private final boolean filtersNoise;
  private final float threshold;
  private final float sigmas;

  /** Rings of the kernel's height, each row with the kernel's halo. */
  private final float[][] values;

  private final float[][] noise;

  /** Inverse variances for the matched filter; variances where the noise is filtered. */
  private final float[][] weights;

  private final float[][] weighted;
  private RowKernels kernels = RowKernels.forPixels(0);
  private float[] filtered = new float[0];
  private float[] significance = filtered;
  private float[] norm = filtered;

  FilteredRows(Residuals residuals, DetectionSettings settings) {
    this.residuals = residuals;
    this.kernel = settings.kernel();
    this.relativeToMap = residuals.hasNoiseMap() && !settings.absolute();
    this.matched = relativeToMap && settings.matched();
    this.filtersNoise = relativeToMap && !matched && settings.likeSextractor();
    this.noiseKernel = matched ? kernel.squared() : kernel.magnitudes();
    this.sigmas = (float) settings.threshold();
    this.threshold = settings.absolute() || relativeToMap ? sigmas : sigmas * residuals.rms();
    this.values = new float[kernel.height][];
    this.noise = new float[relativeToMap ? kernel.height : 0][];
    this.weights = new float[matched || filtersNoise ? kernel.height : 0][];
    this.weighted = new float[matched ? kernel.height : 0][];
  }

  /** The pixels that filtering a window reads. */
  Window padded(Window window) {
    return window.grow(kernel.haloColumns(), kernel.haloRows(), residuals.bounds());
  }

  /** Prepares for a window's first row. The raster covers {@link #padded}. */
  void start(Raster raw, Window window) {
    int length = window.width() + kernel.width + RowKernels.SLACK;
    if (filtered.length < length) {
      filtered = new float[length];
      significance = relativeToMap ? new float[length] : filtered;
      norm = weights.length > 0 ? new float[length] : filtered;
      for (float[][] ring : new float[][][] {values, noise, weights, weighted}) {
        Arrays.setAll(ring, row -> new float[length]);
      }
    }
    for (int y = window.y() - kernel.haloRows(); y < window.y() + kernel.haloRows(); y++) {
      load(raw, window, y);
    }
  }

  /** Filters row y, which is the window's first or follows the last one filtered. */
  void advance(Raster raw, Window window, int y) {
    int width = window.width();
    kernels = RowKernels.forPixels(width);
    load(raw, window, y + kernel.haloRows());
    kernels.filter(values, kernel, filtered, width);
    if (matched) {
      kernels.filter(weighted, kernel, significance, width);
      kernels.filter(weights, noiseKernel, norm, width);
      for (int i = 0; i < width; i++) {
        significance[i] /= (float) Math.sqrt(norm[i]);
      }
    } else if (filtersNoise) {
      kernels.filter(weights, noiseKernel, norm, width);
      for (int i = 0; i < width; i++) {
        significance[i] = filtered[i] / (float) Math.sqrt(norm[i]);
      }
    } else if (relativeToMap) {
      float[] sigma = noise[kernel.haloRows()];
      for (int i = 0; i < width; i++) {
        significance[i] = filtered[i] / sigma[i + kernel.haloColumns()];
      }
    }
  }

  /** The first detected index of the row from {@code from} on, else {@code to}. */
  int nextDetected(int from, int to) {
    return kernels.nextAbove(significance, from, to, threshold);
  }

  /** The first index that is not detected, else {@code to}. */
  int nextUndetected(int from, int to) {
    int i = from;
    while (i < to && significance[i] > threshold) {
      i++;
    }
    return i;
  }

  /** Appends the row's pixels [from, to) to the store, and returns where they start there. */
  int store(int from, int to, DetectedPixels store) {
    int offset = store.reserve(to - from);
    int padded = from + kernel.haloColumns();
    System.arraycopy(filtered, from, store.filtered, offset, to - from);
    System.arraycopy(values[kernel.haloRows()], padded, store.values, offset, to - from);
    if (relativeToMap) {
      for (int i = 0; i < to - from; i++) {
        float rms =
            filtersNoise ? (float) Math.sqrt(norm[from + i]) : noise[kernel.haloRows()][padded + i];
        store.thresholds[offset + i] = sigmas * rms;
      }
    }
    return offset;
  }

  /** Empties the store, and tells it where thresholds come from. */
  void prepare(DetectedPixels store) {
    store.clear(relativeToMap ? Float.NaN : threshold);
  }

  private void load(Raster raw, Window window, int y) {
    int origin = window.x() - kernel.haloColumns();
    int length = window.width() + kernel.width - 1;
    boolean inside = y >= 0 && y < residuals.bounds().height();
    int from = Math.max(0, -origin);
    int to = inside ? Math.min(length, residuals.bounds().width() - origin) : from;

    float[] row = rotate(values);
    if (inside) {
      residuals.values(raw, y, origin + from, origin + to, row, from);
    }
    if (relativeToMap) {
      float[] sigma = rotate(noise);
      if (inside) {
        residuals.noise(raw, y, origin + from, origin + to, sigma, from);
      }
      if (matched) {
        loadWeights(row, sigma, from, to, length);
      } else if (filtersNoise) {
        float[] variance = rotate(weights);
        for (int i = 0; i < length; i++) {
          variance[i] = i >= from && i < to ? sigma[i] * sigma[i] : 0;
        }
      }
    }
    kernels.zeroMasked(row, from, to);
    Arrays.fill(row, 0, from, 0);
    Arrays.fill(row, to, length, 0);
  }

  private void loadWeights(float[] row, float[] sigma, int from, int to, int length) {
    float[] weight = rotate(weights);
    float[] product = rotate(weighted);
    for (int i = 0; i < length; i++) {
      boolean known = i >= from && i < to && !Float.isNaN(row[i]);
      weight[i] = known ? 1 / (sigma[i] * sigma[i]) : 0;
      product[i] = known ? row[i] * weight[i] : 0;
    }
  }

  /** Moves the oldest row to the end, for reuse. */
  private static float[] rotate(float[][] ring) {
    float[] oldest = ring[0];
    for (int i = 1; i < ring.length; i++) {
      ring[i - 1] = ring[i];
    }
    ring[ring.length - 1] = oldest;
    return oldest;
  }
}
