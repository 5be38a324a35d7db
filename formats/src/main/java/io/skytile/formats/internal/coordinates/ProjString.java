package io.skytile.formats.internal.coordinates;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A coordinate system in PROJ's "+name=value" words, as far as recent EPSG codes use them. */
final class ProjString {
  private static final double GRS80_AXIS = 6_378_137;
  private static final double GRS80_INVERSE_FLATTENING = 298.257222101;

  private static final Map<String, MapProjection> PROJECTIONS =
      Map.of(
          "tmerc",
          MapProjection.TRANSVERSE_MERCATOR,
          "lcc",
          MapProjection.LAMBERT_CONIC,
          "aea",
          MapProjection.ALBERS,
          "laea",
          MapProjection.LAMBERT_AZIMUTHAL,
          "cea",
          MapProjection.CYLINDRICAL_EQUAL_AREA,
          "cass",
          MapProjection.CASSINI,
          "sterea",
          MapProjection.OBLIQUE_STEREOGRAPHIC,
          "poly",
          MapProjection.POLYCONIC,
          "aeqd",
          MapProjection.AZIMUTHAL_EQUIDISTANT,
          "eqc",
          MapProjection.EQUIRECTANGULAR);

  private static final Map<String, Double> METRES =
      Map.of("m", 1.0, "ft", Wkt.FOOT, "us-ft", Wkt.SURVEY_FOOT);

  private final Map<String, String> words = new HashMap<>();

  ProjString(String text) {
    for (String word : text.split(" \\+", -1)) {
      List<String> parts = List.of(word.split("=", 2));
      words.put(parts.get(0), Numbers.at(parts, 1, "").strip());
    }
  }

  /** The geographic part, if it is on the ellipsoid that modern datums share. */
  Optional<String> geographic(String name) {
    return "GRS80".equals(words.get("ellps")) && !words.containsKey("pm")
        ? Optional.of(Wkt.geographic(name, GRS80_AXIS, GRS80_INVERSE_FLATTENING, 0))
        : Optional.empty();
  }

  /** The whole system, given its geographic part. */
  Optional<String> wkt(String name, String geographic) {
    String method = words.getOrDefault("proj", "");
    Double metres = METRES.get(words.getOrDefault("units", ""));
    if (method.equals("longlat")) {
      return Optional.of(geographic);
    }
    if (metres == null || words.containsKey("axis")) {
      return Optional.empty();
    }
    return nodes(method, metres).map(nodes -> Wkt.projected(name, geographic, nodes, metres));
  }

  private Optional<String> nodes(String method, double metres) {
    if (method.equals("utm")) {
      int zone = (int) number("zone", 0);
      return Optional.of(MapProjection.utm(words.containsKey("south") ? -zone : zone, metres));
    }
    if (method.equals("krovak")) {
      return Optional.of(
          ("PROJECTION[\"Krovak\"],PARAMETER[\"latitude_of_center\",%s],PARAMETER[\"longitude_of_center\",%s],"
                  + "PARAMETER[\"azimuth\",%s],PARAMETER[\"pseudo_standard_parallel_1\",78.5],"
                  + "PARAMETER[\"scale_factor\",%s],PARAMETER[\"false_easting\",%s],PARAMETER[\"false_northing\",%s]")
              .formatted(
                  Stream.of("lat_0", "lon_0", "alpha", "k", "x_0", "y_0")
                      .map(name -> Numbers.format(number(name, 0)))
                      .toArray()));
    }
    boolean tangent = method.equals("lcc") && !words.containsKey("lat_2");
    return Optional.ofNullable(
            tangent ? MapProjection.LAMBERT_CONIC_TANGENT : PROJECTIONS.get(method))
        .map(projection -> projection.wkt(parameter -> value(parameter, metres)));
  }

  private double value(MapProjection.Parameter parameter, double metres) {
    return switch (parameter) {
      case LATITUDE, CENTRE_LATITUDE -> number("lat_0", 0);
      case MERIDIAN, CENTRE_LONGITUDE -> number("lon_0", 0);
      case PARALLEL_1 -> number("lat_1", number("lat_ts", 0));
      case PARALLEL_2 -> number("lat_2", 0);
      case SCALE -> number("k", number("k_0", 1));
      case EASTING -> number("x_0", 0) / metres;
      case NORTHING -> number("y_0", 0) / metres;
      case AZIMUTH, GRID_ANGLE -> 0;
    };
  }

  private double number(String name, double absent) {
    return Numbers.parse(words.getOrDefault(name, ""), absent);
  }
}
