package io.skytile.formats.internal.coordinates;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** Puts well-known text into a PROJ string, for systems that have no EPSG code. */
final class ProjWords {
  private static final Map<String, String> METHODS =
      Map.ofEntries(
          Map.entry("geographic", "longlat"),
          Map.entry("transverse mercator", "tmerc"),
          Map.entry("mercator", "merc"),
          Map.entry("lambert conic", "lcc"),
          Map.entry("lambert azimuthal", "laea"),
          Map.entry("albers", "aea"),
          Map.entry("stereographic", "stere"),
          Map.entry("oblique stereographic", "sterea"),
          Map.entry("equirectangular", "eqc"),
          Map.entry("cylindrical equal area", "cea"),
          Map.entry("cassini", "cass"),
          Map.entry("sinusoidal", "sinu"),
          Map.entry("mollweide", "moll"));

  private static final Map<String, String> PARAMETERS =
      Map.of(
          "latitude of origin", "lat_0",
          "central meridian", "lon_0",
          "standard parallel", "lat_1",
          "second standard parallel", "lat_2",
          "scale", "k_0",
          "false easting", "x_0",
          "false northing", "y_0");

  /** The geographic systems of the datums that go by a name. */
  private static final Map<String, Integer> DATUMS =
      Map.of(
          "WGS 84", 4326, "ETRS89", 4258, "NAD83", 4269, "NAD27", 4267, "GDA94", 4283, "OSGB36",
          4277);

  private static final int DATUM_TO_SYSTEM = 2000;
  private static final int WEB_MERCATOR = 3857;

  private ProjWords() {}

  /** Empty if the text holds anything that would be lost. */
  static Optional<String> of(String wkt) {
    CrsMeaning meaning = CrsMeaning.of(wkt).orElse(null);
    if (meaning == null) {
      return Optional.empty();
    }
    Map<String, Double> parameters = new TreeMap<>(meaning.parameters());
    if (meaning.method().equals("web mercator")) {
      return Epsg.projString(WEB_MERCATOR)
          .filter(any -> parameters.values().stream().allMatch(value -> value == 0 || value == 1));
    }
    String method = METHODS.get(meaning.method());
    boolean inDegrees = Math.abs(meaning.unit() - 1) < 1e-9;
    if (method == null
        || !Objects.equals(parameters.remove("prime meridian"), 0.0)
        || !PARAMETERS.keySet().containsAll(parameters.keySet())
        || (method.equals("longlat") && !inDegrees)) {
      return Optional.empty();
    }
    Map<String, Double> words = new TreeMap<>();
    parameters.forEach((name, value) -> words.put(PARAMETERS.get(name), value));
    if (List.of("merc", "eqc", "cea").contains(method) && words.containsKey("lat_1")) {
      words.put("lat_ts", words.remove("lat_1"));
    } else if (method.equals("stere")
        && wkt.matches("(?is).*(PROJECTION|METHOD)\\[\"[^\"]*pol(ar|e).*")) {
      // The latitude of a polar projection is that of its true scale.
      double latitude = words.getOrDefault("lat_0", 90.0);
      words.put("lat_ts", latitude);
      words.put("lat_0", Math.copySign(90, latitude));
    }
    if (!method.equals("longlat")) {
      words.put("to_meter", meaning.unit());
    }
    StringBuilder text = new StringBuilder("+proj=" + method);
    words.forEach((name, value) -> text.append(" +" + name + "=" + plain(value)));
    return Optional.of(text + " " + datum(meaning, wkt));
  }

  private static String datum(CrsMeaning meaning, String wkt) {
    String shape = "+a=" + plain(meaning.majorAxis()) + " +b=" + plain(meaning.minorAxis());
    int code = DATUMS.getOrDefault(meaning.datum(), meaning.datumCode() - DATUM_TO_SYSTEM);
    return WktNode.parse(wkt)
        .find("TOWGS84")
        .map(shift -> shape + " +towgs84=" + String.join(",", shift.words()))
        .or(() -> Epsg.projString(code).map(MapTransform::datumWords))
        .orElse(shape);
  }

  /** Proj4J reads an E in an angle as east. */
  private static String plain(double value) {
    return Double.isFinite(value) ? BigDecimal.valueOf(value).toPlainString() : "NaN";
  }
}
