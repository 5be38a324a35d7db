package io.skytile.formats.internal.coordinates;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Well-known text to and from GeoTIFF keys. */
public final class Wkt {
  public static final double FOOT = 0.3048;
  static final double SURVEY_FOOT = 1200.0 / 3937;

  /** How ArcGIS and GDAL put well-known text in a citation key. */
  private static final String EMBEDDED = "ESRI PE String = ";

  private static final int GEOGRAPHIC_CITATION = 2049;
  private static final int DATUM = 2050;
  private static final int SEMI_MAJOR_AXIS = 2057;
  private static final int SEMI_MINOR_AXIS = 2058;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int PRIME_MERIDIAN = 2061;
  private static final int PROJECTED_CITATION = 3073;
  private static final int PROJECTION = 3074;
  private static final int LINEAR_UNIT = 3076;
  private static final int LINEAR_UNIT_SIZE = 3077;

  /** The register numbers a classic datum this far above its geographic system. */
  private static final int DATUM_TO_SYSTEM = 2000;

  private static final int UTM_NORTH = 16000;
  private static final int UTM_SOUTH = 16100;

  private Wkt() {}

  public static List<GeoKey> keys(int epsg, boolean projected) {
    return List.of(
        GeoKey.ofCode(GeoKey.MODEL_TYPE, projected ? 1 : 2),
        GeoKey.ofCode(projected ? GeoKey.PROJECTED_CRS : GeoKey.GEOGRAPHIC_CRS, epsg));
  }

  /** The text's own EPSG code if it has one, else the text itself in a key. */
  public static List<GeoKey> keys(String wkt) {
    WktNode text = WktNode.parse(wkt);
    WktNode system = text.horizontal().orElse(text);
    if (isCode(system.epsg())) {
      List<GeoKey> keys = new ArrayList<>(keys(system.epsg(), system.isProjected()));
      text.vertical()
          .filter(heights -> isCode(heights.epsg()))
          .ifPresent(heights -> keys.add(GeoKey.ofCode(GeoKey.VERTICAL_CRS, heights.epsg())));
      return keys;
    }
    return List.of(
        GeoKey.ofCode(GeoKey.MODEL_TYPE, GeoKey.USER_DEFINED),
        GeoKey.ofText(PROJECTED_CITATION, EMBEDDED + wkt));
  }

  /** The system as text, or empty if its keys say too little. */
  public static String of(Crs crs) {
    if (!crs.wkt().isEmpty()) {
      return crs.wkt();
    }
    Optional<String> registered = crs.epsg() == 0 ? Optional.empty() : Epsg.wkt(crs.epsg());
    return registered.or(() -> embedded(crs)).or(() -> spelledOut(crs)).orElse("");
  }

  public static String geographic(
      String datum, double major, double inverseFlattening, double meridian) {
    String name = datum.replace('"', '\'');
    return ("GEOGCS[\"%s\",DATUM[\"%s\",SPHEROID[\"unknown\",%s,%s]],PRIMEM[\"%s\",%s],"
            + "UNIT[\"degree\",0.0174532925199433]]")
        .formatted(
            name,
            name,
            Numbers.format(major),
            Numbers.format(inverseFlattening),
            meridian == 0 ? "Greenwich" : "unknown",
            Numbers.format(meridian));
  }

  /** 0 for a sphere, as well-known text has it. */
  public static double inverseFlattening(double major, double minor) {
    return major == minor ? 0 : major / (major - minor);
  }

  public static String projected(String name, String geographic, String projection, double metres) {
    return "PROJCS[\"%s\",%s,%s,UNIT[\"%s\",%s]]"
        .formatted(
            name.replace('"', '\''),
            geographic,
            projection,
            metres == 1 ? "metre" : "unknown",
            Numbers.format(metres));
  }

  private static Optional<String> embedded(Crs crs) {
    return crs.keys().stream()
        .map(GeoKey::text)
        .filter(text -> text.startsWith(EMBEDDED))
        .map(text -> text.substring(EMBEDDED.length()))
        .findFirst();
  }

  private static Optional<String> spelledOut(Crs crs) {
    Optional<String> geographic = geographicPart(crs);
    if (crs.code(GeoKey.MODEL_TYPE) == 2 || geographic.isEmpty()) {
      return geographic;
    }
    double metres =
        switch (crs.code(LINEAR_UNIT)) {
          case 9002 -> FOOT;
          case 9003 -> SURVEY_FOOT;
          case 9036 -> 1000;
          default -> crs.number(LINEAR_UNIT_SIZE, 1);
        };
    int code = crs.code(PROJECTION);
    int zone = code > UTM_SOUTH ? UTM_SOUTH - code : code - UTM_NORTH;
    Optional<String> projection =
        zone != 0 && Math.abs(zone) <= 60
            ? Optional.of(MapProjection.utm(zone, metres))
            : MapProjection.of(crs).map(method -> method.wkt(parameter -> parameter.in(crs)));
    String citation = crs.text(GeoKey.CITATION);
    String name = citation.isEmpty() ? "unknown" : citation;
    return projection.map(nodes -> projected(name, geographic.get(), nodes, metres));
  }

  private static Optional<String> geographicPart(Crs crs) {
    Optional<String> registered =
        Epsg.wkt(crs.code(GeoKey.GEOGRAPHIC_CRS))
            .or(() -> Epsg.wkt(crs.code(DATUM) - DATUM_TO_SYSTEM))
            .filter(wkt -> wkt.startsWith("GEOGCS"));
    double major = crs.number(SEMI_MAJOR_AXIS, 0);
    if (registered.isPresent() || major <= 0) {
      return registered;
    }
    Matcher datum = Pattern.compile("Datum = ([^|]+)").matcher(crs.text(GEOGRAPHIC_CITATION));
    double fromAxes = inverseFlattening(major, crs.number(SEMI_MINOR_AXIS, major));
    return Optional.of(
        geographic(
            datum.find() ? datum.group(1) : "unknown",
            major,
            crs.number(INVERSE_FLATTENING, fromAxes),
            crs.number(PRIME_MERIDIAN, 0)));
  }

  private static boolean isCode(int code) {
    return code > 0 && code < GeoKey.USER_DEFINED;
  }

  /** The system that well-known text or "EPSG:code" names; empty if the text is neither. */
  public static Optional<Crs> parse(String text) {
    Matcher code =
        Pattern.compile("(?i)(?:urn:ogc:def:crs:)?EPSG::?(\\d{4,5})(?:\\+(\\d{4,5}))?")
            .matcher(text.strip());
    if (!code.matches()) {
      String line = text.strip().replaceAll("\\s*\\R\\s*", "");
      return CrsMeaning.of(line).map(known -> new Crs(keys(line), line, "", ""));
    }
    int epsg = Integer.parseInt(code.group(1));
    List<GeoKey> keys = new ArrayList<>(keys(epsg, !Epsg.wkt(epsg).orElse("").startsWith("GEOG")));
    if (code.group(2) != null) {
      keys.add(GeoKey.ofCode(GeoKey.VERTICAL_CRS, Integer.parseInt(code.group(2))));
    }
    return isCode(epsg) ? Optional.of(Crs.ofKeys(keys)) : Optional.empty();
  }
}
