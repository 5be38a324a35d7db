package io.skytile.formats.internal.coordinates;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a horizontal coordinate system does, free of the names that its dialect gives to things.
 *
 * @param method a family of projections, or {@link #GEOGRAPHIC}
 * @param parameters in degrees and metres; those at their defaults may be absent
 * @param unit the metres or degrees in a unit of the coordinates
 * @param datum a normalised name; empty if it is unknown
 */
record CrsMeaning(
    String method,
    Map<String, Double> parameters,
    double unit,
    double majorAxis,
    double minorAxis,
    String datum,
    int datumCode) {
  private static final String GEOGRAPHIC = "geographic";
  private static final String WEB_MERCATOR = "web mercator";
  private static final String UNITS = "UNIT|LENGTHUNIT|ANGLEUNIT";
  private static final String SCALE = "scale";
  private static final String LATITUDE = "latitude of origin";
  private static final String PARALLEL = "standard parallel";
  private static final String SECOND_PARALLEL = "second standard parallel";

  /** WGS 84 and GRS 80 differ by a tenth of this, and writers mix them up. */
  private static final double AXIS_METRES = 1e-3;

  /** Patterns of plain names, each with its family. The first that fits counts. */
  private static final List<List<String>> METHODS =
      List.of(
          List.of(".*(pseudomercator|auxiliarysphere).*", WEB_MERCATOR),
          List.of("transversemercator|gausskruger", "transverse mercator"),
          List.of(
              ".*(hotine|obliquemercator|rectifiedskew).*(center|variantb)|obliquemercator",
              "oblique mercator"),
          List.of(".*(hotine|rectifiedskew).*", "hotine"),
          List.of("mercator.*", "mercator"),
          List.of("lambertcon.*", "lambert conic"),
          List.of("lambertazimuthal.*", "lambert azimuthal"),
          List.of("albers.*", "albers"),
          List.of("polarstereographic.*|stereographic.*", "stereographic"),
          List.of("(oblique|double)stereographic", "oblique stereographic"),
          List.of("equirectangular|platecarree|equidistantcylindrical.*", "equirectangular"),
          List.of(".*cylindricalequalarea.*|behrmann", "cylindrical equal area"),
          List.of(".*azimuthalequidistant", "azimuthal equidistant"),
          List.of("cassini.*", "cassini"),
          List.of(".*polyconic", "polyconic"),
          List.of("vandergrinten.*", "van der grinten"),
          List.of("krovak.*", "krovak"));

  private static final List<List<String>> PARAMETERS =
      List.of(
          List.of("scale.*", SCALE),
          List.of("[xy]scale|xyplanerotation|.*rectified.*|.*(type|axis|semi).*", ""),
          List.of(".*(2nd.*parallel|parallel2)", SECOND_PARALLEL),
          List.of(".*parallel.*", PARALLEL),
          List.of("latitude.*", LATITUDE),
          List.of("longitude.*|centralmeridian", "central meridian"),
          List.of(".*easting.*", "false easting"),
          List.of(".*northing.*", "false northing"),
          List.of("azimuth.*", "azimuth"));

  private static final List<List<String>> DATUMS =
      List.of(
          List.of("(unknown|unnamed|notspecified|userdefined).*|", ""),
          List.of("(wgs|worldgeodeticsystem)(19)?84", "WGS 84"),
          List.of("(etrs|europeanterrestrialreferencesystem)(19)?89", "ETRS89"),
          List.of("(nad|northamerican?)(19)?83", "NAD83"),
          List.of("(nad|northamerican?)(19)?27", "NAD27"),
          List.of("(gda|geocentricofaustralia)(19)?94", "GDA94"),
          List.of("(gda|geocentricofaustralia)2020", "GDA2020"),
          List.of("(osgb|ordnancesurveyofgreatbritain)(19)?36", "OSGB36"));

  /** Empty if the text does not define a system. */
  static Optional<CrsMeaning> of(String wkt) {
    return WktNode.parse(wkt)
        .horizontal()
        .flatMap(system -> system.find("SPHEROID|ELLIPSOID").map(shape -> of(system, shape, wkt)));
  }

  private static CrsMeaning of(WktNode system, WktNode ellipsoid, String wkt) {
    double unit =
        system
            .child(UNITS)
            .or(() -> system.child("AXIS").flatMap(axis -> axis.child(UNITS)))
            .map(node -> node.number(1, 1))
            .orElse(system.isProjected() ? 1 : Math.toRadians(1));
    String named = system.find("PROJECTION|METHOD").map(WktNode::name).orElse(GEOGRAPHIC);
    String method = wkt.contains("+nadgrids=@null") ? WEB_MERCATOR : family(METHODS, plain(named));
    double major = ellipsoid.number(1, 0) * factor(ellipsoid, 1);
    double inverse = ellipsoid.number(2, 0);
    Optional<WktNode> datum = system.find("DATUM|ENSEMBLE");
    String name = datum.map(WktNode::name).orElse("").replaceAll("(?i)^D_|datum|ensemble", "");
    return new CrsMeaning(
        method,
        parameters(system, method, unit),
        system.isProjected() ? unit : Math.toDegrees(unit),
        major,
        inverse == 0 ? major : major - major / inverse,
        family(DATUMS, plain(name)),
        datum.map(WktNode::epsg).orElse(0));
  }

  private static Map<String, Double> parameters(WktNode system, String method, double metres) {
    Map<String, Double> values = new TreeMap<>();
    double radians = system.find("GEOGCS").map(base -> factor(base, 0)).orElse(0.0);
    for (WktNode parameter : system.all("PARAMETER").toList()) {
      String name = family(PARAMETERS, plain(parameter.name()));
      double factor =
          name.startsWith("false")
              ? factor(parameter, metres)
              : name.equals(SCALE)
                  ? 1
                  : Math.toDegrees(factor(parameter, radians > 0 ? radians : Math.toRadians(1)));
      values.put(name, parameter.number(1, 0) * factor);
    }
    values.remove("");
    // Dialects give the prime meridian in different units, so only its presence is compared.
    boolean greenwich = system.find("PRIMEM").map(node -> node.number(1, 0) == 0).orElse(true);
    values.put("prime meridian", greenwich ? 0.0 : 1.0);
    if (method.equals("stereographic") && values.containsKey(PARALLEL)) {
      values.put(LATITUDE, values.remove(PARALLEL));
    } else if (method.equals("lambert conic") || method.equals("albers")) {
      double first = values.getOrDefault(PARALLEL, values.getOrDefault(LATITUDE, 0.0));
      double second = values.getOrDefault(SECOND_PARALLEL, first);
      values.put(PARALLEL, Math.min(first, second));
      values.put(SECOND_PARALLEL, Math.max(first, second));
    } else if (method.equals("krovak")) {
      values.remove("azimuth");
    }
    return values;
  }

  private static double factor(WktNode node, double absent) {
    return node.child(UNITS).map(unit -> unit.number(1, absent)).orElse(absent);
  }

  private static String family(List<List<String>> table, String name) {
    return table.stream()
        .filter(row -> name.matches(row.get(0)))
        .map(row -> row.get(1))
        .findFirst()
        .orElse(name);
  }

  static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** What certainly sets the two apart, as a phrase. */
  Optional<String> difference(CrsMeaning other) {
    if (!method.equals(other.method)) {
      return Optional.of("their map projections differ: " + method + " and " + other.method);
    }
    Set<String> names = new TreeSet<>(parameters.keySet());
    names.addAll(other.parameters.keySet());
    for (String name : names) {
      double tolerance = name.startsWith("false") ? 0.01 : name.equals(SCALE) ? 1e-8 : 1e-6;
      if (Math.abs(parameter(name) - other.parameter(name)) > tolerance) {
        return Optional.of("their map projections differ in the " + name);
      }
    }
    if (Math.abs(unit / other.unit - 1) > 1e-8) {
      return Optional.of("their coordinates have different units");
    }
    double axes =
        Math.max(Math.abs(majorAxis - other.majorAxis), Math.abs(minorAxis - other.minorAxis));
    if (axes > AXIS_METRES && !method.equals(WEB_MERCATOR)) {
      return Optional.of("their ellipsoids differ");
    }
    boolean certain = (datumCode != 0 && other.datumCode != 0) || (isCommon() && other.isCommon());
    return certain ? datums(other) : Optional.empty();
  }

  /** Names the datums if they seem to differ. One datum may go by several names. */
  Optional<String> datums(CrsMeaning other) {
    boolean same =
        datumCode != 0 && other.datumCode != 0
            ? datumCode == other.datumCode
            : datum.isEmpty() || other.datum.isEmpty() || datum.equals(other.datum);
    return same
        ? Optional.empty()
        : Optional.of("their datums are " + datum + " and " + other.datum);
  }

  private boolean isCommon() {
    return !datum.isEmpty() && DATUMS.stream().anyMatch(row -> row.get(1).equals(datum));
  }

  private double parameter(String name) {
    return parameters.getOrDefault(name, name.equals(SCALE) ? 1.0 : 0.0);
  }
}
