package io.skytile.formats.internal.coordinates;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The EPSG register of coordinate systems, from Proj4J's two copies of it. */
public final class Epsg {
  /** Lines of "code=text", in GeoTools' dialect. */
  private static final String WKT_TABLE = "/proj4/wkt/epsg.properties";

  /** A newer edition: a line "# name", and then a line with the code and a PROJ string. */
  private static final String PROJ_TABLE = "/proj4/nad/epsg";

  private static final int FIRST_CODE = 2000;

  /** GeoTools' names of projections, and GDAL's. */
  private static final Map<String, String> PROJECTIONS =
      Map.of(
          "Popular Visualisation Pseudo Mercator", "Mercator_1SP",
          "Polar Stereographic (variant B)", "Polar_Stereographic",
          "Oblique_Mercator", "Hotine_Oblique_Mercator_Azimuth_Center");

  private static final String WEB_MERCATOR =
      "EXTENSION[\"PROJ4\",\"+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0"
          + " +k=1 +units=m +nadgrids=@null +wktext +no_defs\"]";

  /** A look-up unpacks megabytes, and a folder of outputs repeats the same few. */
  private static final Map<Integer, Optional<String>> KNOWN = new ConcurrentHashMap<>();

  private Epsg() {}

  /** Well-known text in the dialect that GDAL reads. */
  public static Optional<String> wkt(int code) {
    return code < FIRST_CODE || code >= GeoKey.USER_DEFINED
        ? Optional.empty()
        : KNOWN.computeIfAbsent(code, Epsg::lookUp);
  }

  /** The PROJ string of a code. */
  static Optional<String> projString(int code) {
    String table = code < FIRST_CODE ? "" : table(PROJ_TABLE);
    String start = "\n<" + code + ">";
    int at = table.indexOf(start);
    return at < 0
        ? Optional.empty()
        : Optional.of(table.substring(at + start.length(), table.indexOf("<>", at)).strip());
  }

  private static Optional<String> lookUp(int code) {
    String table = table(WKT_TABLE);
    return wktLine(table, code + "=(.*)").or(() -> fromProjString(code, table));
  }

  private static Optional<String> wktLine(String table, String pattern) {
    Matcher line = Pattern.compile("\n" + pattern).matcher(table);
    return line.find() ? Optional.of(forGdal(line.group(1))) : Optional.empty();
  }

  private static Optional<String> fromProjString(int code, String wktTable) {
    String table = table(PROJ_TABLE);
    int at = table.indexOf("\n<" + code + ">");
    if (at < 0) {
      return Optional.empty();
    }
    String name = table.substring(table.lastIndexOf("\n# ", at) + "\n# ".length(), at);
    String datum = name.split(" / ", -1)[0];
    ProjString system = new ProjString(table.substring(at, table.indexOf('\n', at + 1)));
    String twoAxes = Pattern.quote("GEOGCS[\"" + datum + "\"") + ".*NORTH\\], AUTHORITY.*";
    return wktLine(wktTable, "\\d{4}=(" + twoAxes + ")")
        .or(() -> system.geographic(datum))
        .flatMap(geographic -> system.wkt(name, geographic))
        .map(
            wkt ->
                wkt.replaceFirst(
                    "(,AUTHORITY\\[[^\\]]*\\])?\\]$", ",AUTHORITY[\"EPSG\",\"" + code + "\"]]"));
  }

  private static String table(String name) {
    try (InputStream in = Objects.requireNonNull(Epsg.class.getResourceAsStream(name), name)) {
      return "\n" + new String(in.readAllBytes(), StandardCharsets.ISO_8859_1) + "\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Drops the axes, which this table has all in x, y order, and the guesses at datum shifts. */
  private static String forGdal(String wkt) {
    String plain =
        wkt.strip()
            .replaceAll(", (AXIS|TOWGS84)\\[[^\\]]*\\]", "")
            .replaceAll("(?<=[\\]\"\\d]), (?=[A-Z]+\\[|[-\\d])", ",")
            .replace("UNIT[\"m\",", "UNIT[\"metre\",");
    if (plain.contains("Pseudo Mercator")) {
      plain =
          plain
              .replaceAll(",PARAMETER\\[\"(semi_minor|latitude_of_origin)\"[^\\]]*\\]", "")
              .replaceFirst(",AUTHORITY\\[[^\\]]*\\]\\]$", "," + WEB_MERCATOR + "$0");
    } else if (plain.contains("Polar Stereographic (variant B)")) {
      plain = plain.replace("Standard_Parallel_1", "latitude_of_origin");
    }
    for (Map.Entry<String, String> name : PROJECTIONS.entrySet()) {
      String node = Pattern.quote("PROJECTION[\"" + name.getKey() + "\"") + ".*?\\]\\]";
      plain = plain.replaceFirst(node, "PROJECTION[\"" + name.getValue() + "\"]");
    }
    return plain;
  }
}
