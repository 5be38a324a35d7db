package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.solvers.internal.extract.detect.Interpolation;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.detect.MapSettings.Weights;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A frame bundled with its companions. Masked and weightless pixels are NaN, and with weights a
 * second band holds each pixel's rms.
 */
final class FramePixels implements PixelCache.Source {
  private static final int STRIP_PIXELS = 1 << 20;

  /** A plane of weights that skytile computed holds true inverse variances. */
  private static final Weights OF_PLANE =
      new Weights(
          new CompanionName("", Planes.WEIGHT),
          MapSettings.Kind.WEIGHT,
          false,
          0,
          Interpolation.NONE);

  private final ImageSource frame;
  private final @Nullable Weights weights;
  private final PixelCache.@Nullable Source weightImage;
  private final PixelCache.@Nullable Source mask;
  private float[] strip = new float[0];

  /** The frame's own planes stand in for a noise and a mask that the user has not given. */
  private FramePixels(
      FrameImage image, @Nullable Weights given, boolean localNoise, @Nullable CompanionName mask)
      throws IOException {
    this.frame = image.source();
    CompanionFile weightFile = image.companion("weight image", given == null ? null : given.name());
    CompanionFile maskFile = image.companion("mask", mask);
    this.weightImage =
        weightFile != null ? weightFile::read : localNoise ? null : plane(Planes.WEIGHT);
    this.weights = given == null && weightImage != null ? OF_PLANE : given;
    this.mask = maskFile != null ? maskFile::read : plane(Planes.MASK);
  }

  static PixelCache.Source of(
      FrameImage image, @Nullable Weights weights, boolean localNoise, @Nullable CompanionName mask)
      throws IOException {
    FramePixels pixels = new FramePixels(image, weights, localNoise, mask);
    return weights == null || weights.interpolation().equals(Interpolation.NONE)
        ? pixels
        : new InterpolatedPixels(pixels, weights.interpolation());
  }

  /** Other programs' planes have other meanings, so they are read only when they are named. */
  private PixelCache.@Nullable Source plane(String key) {
    ImageSource plane = frame.planes().get(key);
    return plane == null || !Planes.isOwn(plane.info())
        ? null
        : (window, out) -> plane.read(window, 0, 1, out);
  }

  @Override
  public int bands() {
    return weights == null ? 1 : 2;
  }

  @Override
  public void read(Window window, float[] out) throws IOException {
    frame.read(window, 0, 1, out);
    if (weights == null && mask == null) {
      return;
    }
    int rows = Math.min(window.height(), Math.max(1, STRIP_PIXELS / window.width()));
    strip = strip.length < rows * window.width() ? new float[rows * window.width()] : strip;
    for (int row = 0; row < window.height(); row += rows) {
      Window part =
          new Window(
              window.x(), window.y() + row, window.width(), Math.min(rows, window.height() - row));
      int offset = row * window.width();
      int count = (int) part.area();
      if (weights != null) {
        Objects.requireNonNull(weightImage).read(part, strip);
        boolean filledLater = !weights.interpolation().equals(Interpolation.NONE);
        int secondBand = (int) window.area();
        for (int i = 0; i < count; i++) {
          float rms = weights.rms(strip[i]);
          out[secondBand + offset + i] = rms;
          out[offset + i] += filledLater ? 0 : 0 * rms;
        }
      }
      if (mask != null) {
        mask.read(part, strip);
        for (int i = 0; i < count; i++) {
          // A mask's own missing pixels hide nothing: 0 is the nodata value of many.
          out[offset + i] = Math.abs(strip[i]) > 0 ? Float.NaN : out[offset + i];
        }
      }
    }
  }
}
