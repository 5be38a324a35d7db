package io.skytile.solvers.internal.convert;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.solvers.internal.output.ImageOperation;
import io.skytile.tiling.TileSize;
import java.io.IOException;

/** Copies stored samples, so that no value passes through a float. */
public final class Conversion implements ImageOperation {
  private static final long serialVersionUID = 1;

  @Override
  public ImageSpec result(ImageInfo image) {
    return ImageSpec.like(image);
  }

  @Override
  public void write(OpenRegion region, TileSize tile, RunWriter out) throws IOException {
    out.copy(region.reader(), region.rows(), tile);
  }
}
