package io.skytile.formats.internal.coordinates;

import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A coordinate system, with the words in which Proj4J knows it.
 *
 * @param crs as a result's file is to state it
 * @param name for messages
 * @param definition a PROJ string; empty if the system is not stated, or cannot be put into one
 * @param period the easting after which the map repeats; 0 if it does not
 */
public record MapSystem(Crs crs, String name, String definition, double period)
    implements Serializable {
  private static final Pattern CODE = Pattern.compile("(?i)(?:EPSG:)?(\\d{4,5})");
  private static final Pattern CYLINDER = Pattern.compile(".*\\+proj=(merc|eqc|cea|mill) .*");
  private static final Map<Crs, MapSystem> KNOWN = new ConcurrentHashMap<>();
  private static final int MOST_KNOWN = 256;

  /** The system that a file states. */
  public static MapSystem of(Crs crs) {
    if (KNOWN.size() > MOST_KNOWN) {
      KNOWN.clear();
    }
    return KNOWN.computeIfAbsent(crs, MapSystem::define);
  }

  private static MapSystem define(Crs crs) {
    String definition = Epsg.projString(crs.epsg()).or(() -> ProjWords.of(Wkt.of(crs))).orElse("");
    String name =
        crs.epsg() != 0
            ? "EPSG:" + crs.epsg()
            : WktNode.parse(Wkt.of(crs))
                .horizontal()
                .map(system -> "\"" + system.name().replaceAll("\\p{Cntrl}", " ") + "\"")
                .orElse("an unstated system");
    double period = 0;
    if (definition.contains("+proj=longlat")) {
      period = 360;
    } else if (CYLINDER.matcher(definition).matches()) {
      period = MapTransform.equatorLength(definition);
    }
    return new MapSystem(crs, name, definition, period);
  }

  /** The system that a user names: by an EPSG code, in well-known text, or as a PROJ string. */
  public static MapSystem parse(String typed) {
    String text = typed.strip();
    Matcher code = CODE.matcher(text);
    Crs crs;
    if (code.matches()) {
      int number = Integer.parseInt(code.group(1));
      String words =
          Epsg.projString(number)
              .filter(found -> number < GeoKey.USER_DEFINED && !found.contains("geocent"))
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "EPSG:" + number + " is no map system that skytile knows"));
      crs = Crs.ofKeys(Wkt.keys(number, !words.contains("+proj=longlat")));
    } else {
      String wkt = text.startsWith("+") ? fromProjString(text) : text;
      crs = new Crs(Wkt.keys(wkt), wkt, "", "");
    }
    MapSystem system = of(crs);
    if (!MapTransform.isUsable(system.definition)) {
      throw new IllegalArgumentException(
          "'"
              + typed
              + "' is no coordinate system that skytile can project to; give one as EPSG:32633");
    }
    return system;
  }

  /** Empty unless well-known text can say all that the words do. */
  private static String fromProjString(String text) {
    String words = " " + text.replaceAll("\\s+", " ");
    String known =
        "(proj|zone|south|lat_[012]|lat_ts|lon_0|k|k_0|[xy]_0|units|no_defs|type)(=\\S+)?";
    if (!words.matches("( \\+(" + known + "|(datum|ellps)=WGS84))+") || !words.contains("WGS84")) {
      return "";
    }
    return Epsg.wkt(4326)
        .flatMap(base -> new ProjString(" +units=m" + words).wkt("unknown", base))
        .orElse("");
  }

  /** Of its coordinates, as a table states it; empty if it is not known. */
  public String unit() {
    Matcher units = Pattern.compile("\\+units=(\\S+)").matcher(definition);
    return isGeographic() ? "deg" : units.find() ? units.group(1) : "";
  }

  public boolean isGeographic() {
    return definition.contains("+proj=longlat");
  }

  /** Whether the same coordinates are the same place in both. */
  public boolean isSame(MapSystem other) {
    if (crs.equals(other.crs) || !(crs.isStated() || other.crs.isStated())) {
      return true;
    }
    if (crs.epsg() != 0 && other.crs.epsg() != 0) {
      return crs.epsg() == other.crs.epsg();
    }
    return crs.isStated()
        && other.crs.isStated()
        && CrsComparison.of(crs, other.crs).difference().isEmpty()
        && (definition.isEmpty()
            ? Wkt.of(crs).equals(Wkt.of(other.crs))
            : !other.definition.isEmpty());
  }

  /** Of the values that differ from one by whole periods, the nearest to another. */
  public static double nearest(double value, double near, double period) {
    boolean far = period > 0 && Math.abs(value - near) > period / 2 * (1 + 1e-12);
    return far ? value - period * Math.rint((value - near) / period) : value;
  }
}
