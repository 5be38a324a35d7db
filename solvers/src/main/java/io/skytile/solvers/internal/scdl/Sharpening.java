package io.skytile.solvers.internal.scdl;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;

/** A model at work on one kind of input. No result depends on how the input is cut into cores. */
interface Sharpening {
  /** The prediction for a core, and the part of it that the affine map makes. */
  record Result(Raster predicted, Raster affineAlone) {}

  static Sharpening of(Model model, Predictor predictor, ImageInfo image) {
    return image.bands() == 1 && model.patchSide() > 0
        ? new PatchSharpening(predictor, model.patchSide())
        : new SpectrumSharpening(predictor, model.origin());
  }

  ImageSpec result(ImageInfo image);

  /** The input's rows that are read above and below a core. */
  int halo();

  /** The pixels of the result that a core of the input answers for. */
  Window target(Window core, ImageInfo image);

  Result sharpen(ImageReader reader, Window core) throws IOException;

  /** The same pixels by a cubic spline. */
  Raster interpolate(ImageReader reader, Window core) throws IOException;
}
