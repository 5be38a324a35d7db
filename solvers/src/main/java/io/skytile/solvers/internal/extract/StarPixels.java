package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.MaskBits;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.Relabelled;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * A frame as stars are looked for in it: the sum of its bands, without the pixels that its planes
 * call bad. Saturated ones stay, since the brightest stars matter most to a pattern.
 */
record StarPixels() implements Operation {
  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    ImageInfo image = inputs.get(0);
    return image.with(1, Encoding.of(SampleType.FLOAT32), Metadata.NONE);
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) {
    ImageSource image = inputs.get(0);
    ImageInfo info = describe(List.of(image.info()));
    ImageSource weights = image.planes().get(Planes.WEIGHT);
    ImageSource anyMask = image.planes().get(Planes.MASK);
    // Another program's mask may mark every source.
    ImageSource mask = anyMask != null && Planes.isOwn(anyMask.info()) ? anyMask : null;
    if (weights == null && mask == null && image.info().bands() == 1) {
      return new Relabelled(image.info(), image, Map.of());
    }
    RasterBuffer result = new RasterBuffer();
    RasterBuffer scratch = new RasterBuffer();
    return new ComputedImage(info) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        Raster sum = result.raster(window, 1);
        float[] values = sum.samples();
        float[] other = scratch.raster(window, 1).samples();
        image.read(window, 0, 1, values);
        for (int band = 1; band < image.info().bands(); band++) {
          image.read(window, band, 1, other);
          for (int i = 0; i < values.length; i++) {
            values[i] += other[i];
          }
        }
        if (mask != null) {
          mask.read(window, 0, 1, other);
          for (int i = 0; i < values.length; i++) {
            values[i] = ((int) other[i] & ~MaskBits.SATURATED) == 0 ? values[i] : Float.NaN;
          }
        } else if (weights != null) {
          weights.read(window, 0, 1, other);
          for (int i = 0; i < values.length; i++) {
            values[i] = other[i] > 0 ? values[i] : Float.NaN;
          }
        }
        return new TileValues.Floats(sum);
      }
    };
  }
}
