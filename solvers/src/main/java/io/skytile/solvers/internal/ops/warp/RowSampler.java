package io.skytile.solvers.internal.ops.warp;

import io.skytile.tiling.Window;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies an overlay's kernel to a box of its input. On the sky a sample counts only if all its
 * taps are there. On a map it counts if the nearest pixel is, and the other taps share the weight.
 */
final class RowSampler {
  /** Rounding in the mapping must not decide between two pixels that are equally near. */
  static final double NEAREST_ON_MAP = 0.5 + 1e-7;

  private static final double NEAREST_ON_SKY = 0.49999;

  /** Keeps a position that rounding has left just short of a pixel from losing a row of taps. */
  private static final double TO_WHOLE = 1e-8;

  private static final int RUN = 4096;

  private final Overlay overlay;
  private final Kernel kernel;
  private final int oversampling;
  private final int columnTaps;
  private final int rowTaps;
  private final RowPositions at;
  private final @Nullable TapSums sums;

  /** What an unwidened cubic kernel falls back to beside a gap in a map. */
  private final @Nullable TapSums besideGaps;

  private final float[] partValues = new float[Patch.SIDE];
  private final float[] partVariances = new float[Patch.SIDE];
  private final double[][] totals = new double[3][Patch.SIDE];
  private Window box;
  private float[] pixels = new float[0];
  private float @Nullable [] variances;

  RowSampler(Overlay overlay) {
    this.overlay = overlay;
    kernel = overlay.kernel();
    oversampling = overlay.oversampling();
    columnTaps = WeightTable.taps(kernel, overlay.scaleX());
    rowTaps = WeightTable.taps(kernel, overlay.scaleY());
    double nearest = overlay.isOnSky() ? NEAREST_ON_SKY : NEAREST_ON_MAP;
    at = new RowPositions(columnTaps, rowTaps, kernel == Kernel.NEAREST ? nearest : TO_WHOLE);
    sums = kernel.radius() == 0 ? null : sums(kernel, overlay.scaleX(), overlay.scaleY());
    boolean fourTaps = kernel == Kernel.CUBIC && columnTaps == 4 && rowTaps == 4;
    besideGaps = fourTaps && !overlay.isOnSky() ? sums(Kernel.BILINEAR, 1, 1) : null;
    box = overlay.input().bounds();
  }

  private static TapSums sums(Kernel kernel, double scaleX, double scaleY) {
    return new TapSums(WeightTable.of(kernel, scaleX), WeightTable.of(kernel, scaleY));
  }

  /** Takes the box to sample. Each variance becomes the largest under the taps that start there. */
  void hold(Window held, float[] values, float @Nullable [] noise) {
    box = held;
    pixels = values;
    variances = noise;
    if (noise != null) {
      spreadLargest(noise, (int) held.area(), columnTaps, 1);
      spreadLargest(noise, (int) held.area(), rowTaps, held.width());
    }
  }

  /** Doubles the reach with each pass. The copies give loops that the compiler vectorises. */
  private static void spreadLargest(float[] noise, int length, int taps, int stride) {
    float[] own = new float[RUN];
    float[] further = new float[RUN];
    for (int reach = 1; reach < taps; reach += Math.min(reach, taps - reach)) {
      int ahead = Math.min(reach, taps - reach) * stride;
      for (int from = 0; from < length - ahead; from += RUN) {
        int count = Math.min(RUN, length - ahead - from);
        System.arraycopy(noise, from, own, 0, count);
        System.arraycopy(noise, from + ahead, further, 0, count);
        keepLarger(own, further, count);
        System.arraycopy(own, 0, noise, from, count);
      }
    }
  }

  private static void keepLarger(float[] own, float[] other, int count) {
    for (int i = 0; i < count; i++) {
      own[i] = Math.max(own[i], other[i]);
    }
  }

  /** Samples a run of one band. Band 0 must come first. Without variances, those are 1 a pixel. */
  void sample(Patch patch, int x, int y, int count, int band, float[] values, float[] noise) {
    int start = band * (int) box.area();
    if (kernel == Kernel.AVERAGE) {
      for (int i = 0; i < count; i++) {
        average(patch, x + i, y, start, i, values, noise);
      }
    } else if (oversampling > 1) {
      oversample(patch, x, y, count, start, values, noise);
    } else {
      if (band == 0) {
        at.set(patch, x, y, count, 0, 0, box);
      }
      take(start, values, noise);
    }
  }

  private void take(int start, float[] values, float[] noise) {
    if (sums != null) {
      sums.sum(pixels, start, box.width(), at, values);
      if (!overlay.isOnSky()) {
        fillBesideGaps(sums, start, values);
      }
    } else {
      if (!overlay.keepsValues()) {
        at.cutTowardsZero(box);
      }
      gather(pixels, start, values);
    }
    if (variances != null) {
      gather(variances, 0, noise);
    } else {
      Arrays.fill(noise, 1);
    }
  }

  private void gather(float[] from, int start, float[] out) {
    int[] offsets = at.offsets;
    for (int i = 0; i < at.count; i++) {
      out[i] = offsets[i] < 0 ? Float.NaN : from[start + offsets[i]];
    }
  }

  private void fillBesideGaps(TapSums own, int start, float[] values) {
    for (int i = 0; i < at.count; i++) {
      if (Float.isNaN(values[i])) {
        values[i] = besideGap(own, start, i);
      }
    }
  }

  private float besideGap(TapSums own, int start, int i) {
    float x = at.columnFractions[i];
    float y = at.rowFractions[i];
    int column = at.columns[i] + columnTaps / 2 - (x < 0.5f ? 1 : 0);
    int row = at.rows[i] + rowTaps / 2 - (y < 0.5f ? 1 : 0);
    if (!box.contains(box.x() + column, box.y() + row)
        || Float.isNaN(pixels[start + row * box.width() + column])) {
      return Float.NaN;
    }
    return besideGaps == null
        ? own.ofPresent(pixels, start, box, at.columns[i], at.rows[i], x, y)
        : besideGaps.ofPresent(pixels, start, box, at.columns[i] + 1, at.rows[i] + 1, x, y);
  }

  private void oversample(
      Patch patch, int x, int y, int count, int start, float[] values, float[] noise) {
    for (double[] total : totals) {
      Arrays.fill(total, 0);
    }
    for (int down = 0; down < oversampling; down++) {
      for (int across = 0; across < oversampling; across++) {
        double dx = (across + 0.5) / oversampling - 0.5;
        at.set(patch, x, y, count, dx, (down + 0.5) / oversampling - 0.5, box);
        take(start, partValues, partVariances);
        for (int i = 0; i < count; i++) {
          if (!Float.isNaN(partValues[i])) {
            totals[0][i] += partValues[i];
            totals[1][i] += partVariances[i];
            totals[2][i]++;
          }
        }
      }
    }
    for (int i = 0; i < count; i++) {
      values[i] = (float) (totals[0][i] / totals[2][i]);
      noise[i] = (float) (totals[1][i] / totals[2][i] / overlay.areaRatio());
    }
  }

  /** Over the box between two opposite corners of the pixel, with edges weighed by their share. */
  private void average(Patch patch, int x, int y, int start, int i, float[] values, float[] noise) {
    double firstX = patch.column(x - 0.5, y - 0.5) + 0.5;
    double lastX = patch.column(x + 0.5, y + 0.5) + 0.5;
    double firstY = patch.row(x - 0.5, y - 0.5) + 0.5;
    double lastY = patch.row(x + 0.5, y + 0.5) + 0.5;
    double left = Math.min(firstX, lastX) + TO_WHOLE;
    double right = Math.max(Math.max(firstX, lastX) - TO_WHOLE, left + TO_WHOLE);
    double top = Math.min(firstY, lastY) + TO_WHOLE;
    double bottom = Math.max(Math.max(firstY, lastY) - TO_WHOLE, top + TO_WHOLE);
    double sum = 0;
    double variance = 0;
    double total = 0;
    for (int row = (int) Math.max(box.y(), top); row < Math.min(box.bottom(), bottom); row++) {
      double height = Math.min(bottom, row + 1) - Math.max(top, row);
      for (int column = (int) Math.max(box.x(), left);
          column < Math.min(box.right(), right);
          column++) {
        int index = (row - box.y()) * box.width() + column - box.x();
        double weight = height * (Math.min(right, column + 1) - Math.max(left, column));
        if (!Float.isNaN(pixels[start + index])) {
          sum += weight * pixels[start + index];
          variance += weight * (variances == null ? 1 : variances[index]);
          total += weight;
        }
      }
    }
    values[i] = (float) (sum / total);
    noise[i] = (float) (variance / total / Math.max(1, overlay.areaRatio()));
  }
}
