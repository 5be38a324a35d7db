package io.skytile.formats.internal.table;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.coordinates.MapTransform;
import io.skytile.formats.internal.image.Metadata;
import java.util.Optional;
import java.util.function.Consumer;

/** Places an image's pixels on the Earth, for the formats whose rows are points on a map. */
public interface Locator {
  /** Shared, and not to be changed. */
  double[] NOWHERE = {Double.NaN, Double.NaN};

  Locator NONE = (x, y) -> NOWHERE;

  /** Takes a position with pixel centres at integers from 0, and gives degrees in WGS 84. */
  double[] longitudeAndLatitude(double x, double y);

  /** One that serves one thread. {@code notes} is told if the image cannot be placed. */
  static Locator of(Metadata image, Consumer<String> notes) {
    Affine map = image.georeference().transform();
    MapSystem own = MapSystem.of(image.georeference().crs());
    MapSystem earth = MapSystem.parse("EPSG:4326");
    Optional<String> obstacle =
        map == null ? Optional.of("it has no geotransform") : MapTransform.obstacle(own, earth);
    if (map == null || obstacle.isPresent()) {
      notes.accept("An image's features have no geometry where " + obstacle.orElseThrow() + ".");
      return NONE;
    }
    MapTransform.caveat(own, earth).ifPresent(notes);
    MapTransform transform = new MapTransform(own, earth);
    return (x, y) -> {
      double[] place = transform.apply(map.x(x + 0.5, y + 0.5), map.y(x + 0.5, y + 0.5));
      return new double[] {Math.IEEEremainder(place[0], 360), place[1]};
    };
  }
}
