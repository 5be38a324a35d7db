package io.skytile.formats.internal.coordinates;

import java.io.Serializable;
import java.util.List;

/**
 * A coordinate reference system in the words of the file that it came from, so that it is copied
 * exactly within a format. Absent parts are empty.
 *
 * @param keys GeoTIFF keys, sorted by id
 * @param wkt well-known text, as in ENVI's "coordinate system string"
 * @param mapInfo ENVI's "map info" without the six numbers and the rotation
 * @param projectionInfo ENVI's "projection info"
 */
public record Crs(List<GeoKey> keys, String wkt, String mapInfo, String projectionInfo)
    implements Serializable {
  public static final Crs NONE = ofKeys(List.of());

  public Crs {
    keys = List.copyOf(keys);
  }

  public static Crs ofKeys(List<GeoKey> keys) {
    return new Crs(keys, "", "", "");
  }

  /** The EPSG code, or 0 if the keys give none. */
  public int epsg() {
    int model = code(GeoKey.MODEL_TYPE);
    // Any model but a geographic one may name its datum by a geographic code.
    boolean projected = model != 2 && (model != 0 || code(GeoKey.PROJECTED_CRS) != 0);
    int code = code(projected ? GeoKey.PROJECTED_CRS : GeoKey.GEOGRAPHIC_CRS);
    return code == GeoKey.USER_DEFINED ? 0 : code;
  }

  /** Whether it says anything of a system. Writers add some keys even to an image without one. */
  public boolean isStated() {
    return !wkt.isEmpty()
        || !(mapInfo.isEmpty() || mapInfo.startsWith("Arbitrary"))
        || keys.stream().anyMatch(key -> key.id() >= GeoKey.GEOGRAPHIC_CRS);
  }

  /** A key's code, or 0 if it has none. */
  public int code(int id) {
    return keys.stream()
        .filter(key -> key.id() == id)
        .flatMap(key -> key.codes().stream())
        .findFirst()
        .orElse(0);
  }

  double number(int id, double absent) {
    return keys.stream()
        .filter(key -> key.id() == id)
        .flatMap(key -> key.numbers().stream())
        .findFirst()
        .orElse(absent);
  }

  String text(int id) {
    return keys.stream().filter(key -> key.id() == id).map(GeoKey::text).findFirst().orElse("");
  }
}
