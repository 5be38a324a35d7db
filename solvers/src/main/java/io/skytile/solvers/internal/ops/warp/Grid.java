package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.List;

/** Where an image's pixels lie: on the sky, or on a map. */
public sealed interface Grid extends Serializable permits SkyGrid, MapGrid {
  Window bounds();

  /** An image's metadata with this grid's coordinates in place of its own. */
  Metadata describe(Metadata other);

  /** Refuses an image without coordinates. */
  static Grid of(ImageInfo image) throws BadInputException {
    Georeference map = image.metadata().georeference();
    if (map.transform() != null || !map.controlPoints().isEmpty()) {
      return MapGrid.of(image);
    }
    if (CardText.find(image.metadata().cards(), "CTYPE1").isEmpty()
        && CardText.find(image.metadata().cards(), "AMDX1").isEmpty()) {
      throw new BadInputException(
          image.file(),
          map.rpc().isEmpty()
              ? "it has no coordinates: no WCS, no geotransform and no control points"
              : "it is placed by a camera model (RPC) alone, which needs terrain heights",
          map.rpc().isEmpty()
              ? "Give it some, or leave it out. Frames that share their pixels can go to \"stack\"."
              : "Orthorectify it first.");
    }
    return new SkyGrid(image.bounds(), WorldMapping.required(image), List.of());
  }

  /** As {@link #of}, for an image whose grid results are to take. */
  static Grid like(ImageInfo image) throws BadInputException {
    return of(image) instanceof SkyGrid
        ? SkyGrid.ofCards(image.file(), image.bounds(), image.metadata().cards())
        : MapGrid.of(image);
  }
}
