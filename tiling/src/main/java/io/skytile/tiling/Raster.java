package io.skytile.tiling;

import java.io.Serializable;

/**
 * The physical values of a window, band after band and row after row. NaN marks a missing sample.
 *
 * <p>A raster shares its array with whoever made it, and is not thread-safe.
 */
public final class Raster implements Serializable {
  private static final long serialVersionUID = 1;

  private final Window window;
  private final int bands;
  private final float[] samples;

  /** Wraps {@code samples}, which may be longer than the window needs. */
  public Raster(Window window, int bands, float[] samples) {
    if (samples.length < sampleCount(window, bands)) {
      throw new IllegalArgumentException(
          samples.length + " samples are too few for " + bands + " band(s) of " + window);
    }
    this.window = window;
    this.bands = bands;
    this.samples = samples;
  }

  /** A raster of zeros. */
  public static Raster allocate(Window window, int bands) {
    return new Raster(window, bands, new float[sampleCount(window, bands)]);
  }

  private static int sampleCount(Window window, int bands) {
    if (bands < 1 || window.area() > (Integer.MAX_VALUE - 8) / bands) {
      throw new IllegalArgumentException(
          "One array cannot hold " + bands + " band(s) of " + window + "; use smaller tiles");
    }
    return (int) window.area() * bands;
  }

  public Window window() {
    return window;
  }

  public int bands() {
    return bands;
  }

  /** The backing array, not a copy. */
  public float[] samples() {
    return samples;
  }

  /** Where the sample at image coordinates (x, y) of a 0-based band lies in {@link #samples}. */
  public int index(int x, int y, int band) {
    if (!window.contains(x, y) || band < 0 || band >= bands) {
      throw new IndexOutOfBoundsException(
          "(" + x + ", " + y + ") of band " + band + " is outside " + window);
    }
    return (band * window.height() + y - window.y()) * window.width() + x - window.x();
  }

  /** The first band's value at image coordinates (x, y). */
  public float get(int x, int y) {
    return samples[index(x, y, 0)];
  }
}
