package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.solvers.internal.ops.kernel.Selection;
import java.util.ArrayList;
import java.util.List;

/**
 * The quantities by which L.A.Cosmic judges a pixel, computed on demand. Their medians cost a
 * hundred times more than a glance at the pixel, and fewer than one pixel in a thousand needs them.
 */
final class Sharpness {
  /** Within so many pixels of the edge a median keeps the pixel's value, so nothing stands out. */
  static final int EDGE = 3;

  private static final float LEAST_VARIANCE = 1e-5f;
  private static final float LEAST_STRUCTURE = 0.01f;

  private final float[] electrons;
  private final int width;
  private final int height;
  private final float readVariance;
  private final List<LazyPlane> planes = new ArrayList<>();
  private final TilePlane sky;
  private final TilePlane signal;
  private final TilePlane smoothSignal;
  private final TilePlane smooth;
  private final TilePlane smoother;

  Sharpness(float[] electrons, int width, int height, float readVariance) {
    this.electrons = electrons;
    this.width = width;
    this.height = height;
    this.readVariance = readVariance;
    TilePlane image = (x, y) -> electrons[y * width + x];
    sky = median(7, image);
    signal = remembered((x, y) -> laplacian(x, y) / (2 * noise(x, y)));
    smoothSignal = median(7, signal);
    smooth = median(5, image);
    smoother = median(9, smooth);
  }

  /** Call it when pixels have changed. */
  void forget() {
    planes.forEach(LazyPlane::forget);
  }

  /** The median of the 7x7 pixels around one. */
  float sky(int x, int y) {
    return sky.at(x, y);
  }

  /** Whether a pixel is sharper than its surroundings by so many deviations. */
  boolean exceeds(int x, int y, float limit) {
    // No signal is negative, so taking their median away can only lower it.
    return signal.at(x, y) > limit && significance(x, y) > limit;
  }

  /** How much sharper a pixel is than the fine structure around it. */
  float contrast(int x, int y) {
    float structure = (smooth.at(x, y) - smoother.at(x, y)) / noise(x, y);
    return significance(x, y) / Math.max(structure, LEAST_STRUCTURE);
  }

  /** The noise of a pixel under a sky of this level. */
  float noiseAt(float level) {
    return (float) Math.sqrt(Math.max(level + readVariance, LEAST_VARIANCE));
  }

  /** As if the image were doubled, its Laplacian clipped at 0, and that binned back. */
  float laplacian(int x, int y) {
    int at = y * width + x;
    float twice = 2 * electrons[at];
    float left = twice - (x > 0 ? electrons[at - 1] : 0);
    float right = twice - (x < width - 1 ? electrons[at + 1] : 0);
    float above = y > 0 ? electrons[at - width] : 0;
    float below = y < height - 1 ? electrons[at + width] : 0;
    return (Math.max(0, left - above)
            + Math.max(0, right - above)
            + Math.max(0, left - below)
            + Math.max(0, right - below))
        / 4;
  }

  private float significance(int x, int y) {
    return signal.at(x, y) - smoothSignal.at(x, y);
  }

  private float noise(int x, int y) {
    return noiseAt(sky.at(x, y));
  }

  /** The median along x, then along y. */
  private TilePlane median(int size, TilePlane of) {
    int half = size / 2;
    int[] row = new int[size];
    int[] column = new int[size];
    TilePlane alongRows = remembered((x, y) -> median(of, x - half, y, 1, 0, row));
    return remembered(
        (x, y) ->
            x < half || y < half || x >= width - half || y >= height - half
                ? of.at(x, y)
                : median(alongRows, x, y - half, 0, 1, column));
  }

  /** Sorts by insertion without a branch, since noise would make every other one a surprise. */
  private static float median(TilePlane of, int x, int y, int stepX, int stepY, int[] keys) {
    for (int count = 0; count < keys.length; count++) {
      int key =
          Selection.flip(Float.floatToRawIntBits(of.at(x + count * stepX, y + count * stepY)));
      for (int i = 0; i < count; i++) {
        int other = keys[i];
        keys[i] = Math.min(key, other);
        key = Math.max(key, other);
      }
      keys[count] = key;
    }
    return Float.intBitsToFloat(Selection.flip(keys[keys.length / 2]));
  }

  private TilePlane remembered(TilePlane formula) {
    LazyPlane plane = new LazyPlane(width, formula);
    planes.add(plane);
    return plane;
  }
}
