package io.skytile.solvers.internal.extract.detect;

import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.solvers.internal.ops.background.Surface;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An image less its sky, with its noise. Rows are computed as they are asked for, which is cheaper
 * than writing a second image to memory. Not thread-safe.
 */
public final class Residuals {
  /** Writes the columns [from, to) of a row at {@code offset}, and may spoil what follows them. */
  interface Rows {
    void row(Raster raw, int y, int from, int to, float[] out, int offset);
  }

  private final PixelCache pixels;
  private final @Nullable Surface sky;
  private final @Nullable Rows noise;
  private final float rms;
  private boolean noiseHasPhotons;

  private Residuals(PixelCache pixels, @Nullable Surface sky, @Nullable Rows noise, float rms) {
    this.pixels = pixels;
    this.sky = sky;
    this.noise = noise;
    this.rms = rms;
  }

  public static Residuals of(
      PixelCache pixels,
      SkyModel model,
      boolean localNoise,
      MapSettings.@Nullable Weights weights) {
    Rows noise = null;
    if (pixels.bands() > 1) {
      noise = secondBand(weights != null && weights.rescaled() ? model.mapScale() : 1);
    } else if (localNoise) {
      Surface rms = model.rmsSurface();
      noise = (raw, y, from, to, out, offset) -> rms.row(y, from, to, out, offset);
    }
    Residuals residuals = new Residuals(pixels, model.skySurface(), noise, model.globalRms());
    residuals.noiseHasPhotons = pixels.bands() > 1 && weights == null;
    return residuals;
  }

  private static Rows secondBand(float scale) {
    return (raw, y, from, to, out, offset) -> {
      int first = raw.index(from, y, 1);
      for (int i = 0; i < to - from; i++) {
        out[offset + i] = scale * Math.abs(raw.samples()[first + i]);
      }
    };
  }

  /** A raster whose sky is gone already. Its first pixel is (0, 0) here. */
  public static Residuals of(Raster subtracted, double rms) {
    return new Residuals(PixelCache.of(subtracted), null, null, (float) rms);
  }

  /** The same, with a noise map of the same window. */
  public static Residuals of(Raster subtracted, Raster noise) {
    if (!noise.window().equals(subtracted.window())) {
      throw new IllegalArgumentException(
          "The noise map covers " + noise.window() + ", the image " + subtracted.window());
    }
    int width = noise.window().width();
    Rows rows =
        (raw, y, from, to, out, offset) ->
            System.arraycopy(noise.samples(), y * width + from, out, offset, to - from);
    return new Residuals(PixelCache.of(subtracted), null, rows, Float.NaN);
  }

  public PixelCache pixels() {
    return pixels;
  }

  public Window bounds() {
    return pixels.bounds();
  }

  public boolean hasNoiseMap() {
    return noise != null;
  }

  /** Whether the noise map is the frame's own plane, which counts the sources' photons too. */
  public boolean noiseHasPhotons() {
    return noiseHasPhotons;
  }

  /** The noise of every pixel; with a map, the usual noise. */
  public float rms() {
    return rms;
  }

  /** As {@link Rows#row}, from a raster of {@link #pixels}. Masked pixels are NaN. */
  public void values(Raster raw, int y, int from, int to, float[] out, int offset) {
    if (sky != null) {
      sky.subtractRow(raw, y, from, to, out, offset);
      return;
    }
    int first = raw.index(from, y, 0);
    for (int i = 0; i < to - from; i++) {
      float value = raw.samples()[first + i];
      out[offset + i] = value + 0 * value;
    }
  }

  /** As {@link Rows#row}, of the sky alone. */
  public void sky(int y, int from, int to, float[] out) {
    Objects.requireNonNull(sky).row(y, from, to, out, 0);
  }

  public float skyAt(int x, int y) {
    float[] level = new float[1 + RowKernels.SLACK];
    sky(y, x, x + 1, level);
    return level[0];
  }

  /** As {@link Rows#row}, from the noise map. Where it is not positive, nothing is known. */
  public void noise(Raster raw, int y, int from, int to, float[] out, int offset) {
    Objects.requireNonNull(noise).row(raw, y, from, to, out, offset);
    for (int i = offset; i < offset + to - from; i++) {
      out[i] = out[i] > 0 ? out[i] : Float.POSITIVE_INFINITY;
    }
  }
}
