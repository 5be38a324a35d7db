package io.skytile.solvers.internal.ops.warp;

import io.skytile.tiling.Window;
import io.skytile.tiling.internal.simd.KernelChoice;

/**
 * Sums the weighted taps of a run of pixels: first down each column of taps, then across. The
 * vector twin does the first part, and gives the same bits. Not thread-safe.
 */
final class TapSums {
  private static final int LANES = WeightTable.LANES;
  private static final KernelChoice CHOICE = KernelChoice.rampedOver(1 << 22);

  private final WeightTable across;
  private final WeightTable down;

  /** The taps along each axis if {@link SquareTaps} has the kernel, and else 0. */
  private final int square;

  /** For each pixel, a vector of weights down the rows, and then one of weighted column sums. */
  private final float[] lanes = new float[Patch.SIDE * LANES];

  /** For each pixel, a vector of weights across the columns. */
  private final float[] columnWeights = new float[Patch.SIDE * LANES];

  private final float[] rowWeights;

  TapSums(WeightTable across, WeightTable down) {
    this.across = across;
    this.down = down;
    this.square = across.equals(down) && (down.taps == 4 || down.taps == 6) ? down.taps : 0;
    this.rowWeights = new float[down.taps];
  }

  /**
   * NaN where a tap is missing or outside the box.
   *
   * @param pixels must go on for {@link WeightTable#LANES} samples past the box
   * @param start of the band in {@code pixels}
   */
  void sum(float[] pixels, int start, int width, RowPositions at, float[] out) {
    if (across.taps <= LANES && down.taps <= LANES && CHOICE.useVector(at.count)) {
      vector(pixels, start, width, at, out);
    } else {
      plain(pixels, start, width, at, out);
    }
  }

  void vector(float[] pixels, int start, int width, RowPositions at, float[] out) {
    VectorTapSums.weights(down, at.rowFractions, at.count, lanes);
    VectorTapSums.weights(across, at.columnFractions, at.count, columnWeights);
    VectorTapSums.columns(pixels, start, width, down.taps, at, lanes, columnWeights);
    addLanes(at.offsets, at.count, out);
  }

  /** Lanes past the last tap may hold NaN from pixels that do not count. */
  private void addLanes(int[] offsets, int count, float[] out) {
    float[] terms = lanes;
    int taps = across.taps;
    for (int i = 0; i < count; i++) {
      int first = i * LANES;
      float sum = terms[first] + terms[first + 1];
      if (taps > 2) {
        sum += terms[first + 2] + terms[first + 3];
      }
      if (taps > 4) {
        sum += terms[first + 4] + terms[first + 5];
      }
      if (taps > 6) {
        sum += terms[first + 6] + terms[first + 7];
      }
      out[i] = offsets[i] < 0 ? Float.NaN : sum;
    }
  }

  void plain(float[] pixels, int start, int width, RowPositions at, float[] out) {
    for (int i = 0; i < at.count; i++) {
      int first = start + at.offsets[i];
      float x = at.columnFractions[i];
      float y = at.rowFractions[i];
      if (at.offsets[i] < 0) {
        out[i] = Float.NaN;
      } else if (square == 6) {
        out[i] = SquareTaps.six(pixels, first, width, down, x, y);
      } else if (square == 4) {
        out[i] = SquareTaps.four(pixels, first, width, down, x, y);
      } else {
        out[i] = one(pixels, first, width, x, y);
      }
    }
  }

  private float one(float[] pixels, int first, int width, float x, float y) {
    weighRows(y);
    int entry = across.entry(x);
    float rest = across.rest(x);
    float sum = -0f;
    for (int column = 0; column < across.taps; column += 2) {
      float left = -0f;
      float right = -0f;
      for (int row = 0, at = first + column; row < rowWeights.length; row++, at += width) {
        left += pixels[at] * rowWeights[row];
        right += pixels[at + 1] * rowWeights[row];
      }
      sum +=
          left * across.weight(entry, rest, column)
              + right * across.weight(entry, rest, column + 1);
    }
    return sum;
  }

  private void weighRows(float fraction) {
    int entry = down.entry(fraction);
    float rest = down.rest(fraction);
    for (int row = 0; row < rowWeights.length; row++) {
      rowWeights[row] = down.weight(entry, rest, row);
    }
  }

  /** The weighted mean of those taps that are there, from a first one that may lie outside. */
  float ofPresent(float[] pixels, int start, Window box, int left, int top, float x, float y) {
    weighRows(y);
    int entry = across.entry(x);
    float rest = across.rest(x);
    double sum = 0;
    double total = 0;
    int right = Math.min(box.width(), left + across.taps);
    for (int row = Math.max(0, top); row < Math.min(box.height(), top + down.taps); row++) {
      for (int column = Math.max(0, left); column < right; column++) {
        float value = pixels[start + row * box.width() + column];
        double weight = rowWeights[row - top] * across.weight(entry, rest, column - left);
        if (!Float.isNaN(value) && weight != 0) {
          sum += weight * value;
          total += weight;
        }
      }
    }
    return (float) (sum / total);
  }
}
