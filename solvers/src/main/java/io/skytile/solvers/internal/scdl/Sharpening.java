package io.skytile.solvers.internal.scdl;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;

/** A model at work on one kind of input. No result depends on how the input is cut into tiles. */
interface Sharpening {
  /** The prediction for a window of the result, and the part of it that the affine map makes. */
  record Result(Raster predicted, Raster affineAlone) {}

  static Sharpening of(Model model, Predictor predictor, ImageInfo image) {
    return image.bands() == 1 && model.patchSide() > 0
        ? new PatchSharpening(predictor, model.patchSide())
        : new SpectrumSharpening(predictor, model.origin());
  }

  ImageInfo result(ImageInfo image);

  /** The input's rows that are read above and below a window. */
  int halo();

  Result sharpen(ImageSource reader, Window target) throws IOException;

  /** The same pixels by a cubic spline. */
  Raster interpolate(ImageSource reader, Window target) throws IOException;
}
