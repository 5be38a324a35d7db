package io.skytile.solvers.internal.output;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.io.Serializable;

/** Makes one image of another with the same width and height, a region at a time. */
public interface ImageOperation extends Serializable {
  /** Describes the result, or refuses the image with a BadInputException. */
  ImageSpec result(ImageInfo image) throws IOException;

  /** Writes the region's rows as tiles of at most the given size, in raster order. */
  void write(OpenRegion region, TileSize tile, RunWriter out) throws IOException;

  /** The rows that are read above and below a tile. */
  default int haloRows() {
    return 0;
  }
}
