package io.skytile.formats.internal.meta;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;

/** The EPSG register of coordinate systems, from Proj4J's copy. */
final class Epsg {
  private static final String TABLE = "/proj4/wkt/epsg.properties";

  private static final String WEB_MERCATOR =
      ",EXTENSION[\"PROJ4\",\"+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0"
          + " +k=1 +units=m +nadgrids=@null +wktext +no_defs\"]";

  private Epsg() {}

  /** Well-known text in the dialect that GDAL reads. One output needs one look-up: no cache. */
  static Optional<String> wkt(int code) {
    String prefix = code + "=";
    InputStream table = Objects.requireNonNull(Epsg.class.getResourceAsStream(TABLE), TABLE);
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(table, StandardCharsets.ISO_8859_1))) {
      return lines
          .lines()
          .filter(line -> line.startsWith(prefix))
          .findFirst()
          .map(line -> forGdal(line.substring(prefix.length())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The table is in GeoTools' dialect, and gives every system its axes in x, y order. */
  private static String forGdal(String wkt) {
    String plain =
        wkt.replaceAll(", AXIS\\[[^\\]]*\\]", "")
            .replaceAll(", TOWGS84\\[[^\\]]*\\]", "")
            .replaceAll("(?<=[\\]\"\\d]), (?=[A-Z]+\\[|[-\\d])", ",")
            .replace("UNIT[\"m\",", "UNIT[\"metre\",");
    if (plain.contains("Popular Visualisation Pseudo Mercator")) {
      int authority = plain.lastIndexOf(",AUTHORITY");
      return (plain.substring(0, authority) + WEB_MERCATOR + plain.substring(authority))
          .replaceAll("PROJECTION\\[.*?\\]\\]", "PROJECTION[\"Mercator_1SP\"]")
          .replaceAll(",PARAMETER\\[\"(semi_minor|latitude_of_origin)\"[^\\]]*\\]", "");
    }
    if (plain.contains("Polar Stereographic (variant B)")) {
      return plain
          .replaceAll("PROJECTION\\[.*?\\]\\]", "PROJECTION[\"Polar_Stereographic\"]")
          .replace("Standard_Parallel_1", "latitude_of_origin");
    }
    return plain;
  }
}
