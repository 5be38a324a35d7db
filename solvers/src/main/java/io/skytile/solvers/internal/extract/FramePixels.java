package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.detect.MapSettings.Weights;
import io.skytile.solvers.internal.extract.measure.ImageFlags;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.run.RegionInTask;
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

  private final ImageSource frame;
  private final @Nullable Weights weights;
  private final @Nullable CompanionFile weightImage;
  private final @Nullable CompanionFile mask;
  private final @Nullable CompanionFile flags;
  private float[] strip = new float[0];

  FramePixels(RegionInTask region, MapSettings maps) throws IOException {
    frame = region.source();
    weights = maps.weights();
    weightImage = open("weight image", weights == null ? null : weights.name(), region);
    mask = open("mask", maps.mask(), region);
    flags = open("flag image", maps.flags(), region);
  }

  private static @Nullable CompanionFile open(
      String role, @Nullable CompanionName name, RegionInTask region) throws IOException {
    return name == null
        ? null
        : CompanionFile.open(
            role, name, region.files(), region.origin().path(), region.source().info());
  }

  ImageFlags.@Nullable Source flags() {
    return flags == null ? null : flags::readIntegers;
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
        int secondBand = (int) window.area();
        for (int i = 0; i < count; i++) {
          float rms = weights.rms(strip[i]);
          out[secondBand + offset + i] = rms;
          out[offset + i] += 0 * rms;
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
