package io.skytile.solvers.internal.run;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Learns something from an image's tiles as they are written, which spares a second pass. */
public interface TileWatch<R> extends Serializable {
  /**
   * Sees the tile that the region's source has just computed.
   *
   * @param before what the region's last tile gave; null for its first
   */
  R see(RegionInTask region, Window tile, @Nullable R before) throws IOException;
}
