package io.skytile.solvers.internal.convert;

import io.skytile.formats.internal.ImageInfo;
import io.skytile.formats.internal.input.OpenRegion;
import io.skytile.formats.internal.output.ImageSpec;
import io.skytile.formats.internal.output.RunWriter;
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
