package io.skytile.formats.internal.coordinates;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.datum.Datum;
import org.locationtech.proj4j.datum.Ellipsoid;
import org.locationtech.proj4j.proj.Projection;

/** Takes coordinates from one map system to another, by Proj4J. Not thread-safe. */
public final class MapTransform {
  private static final Pattern DATUM_WORD =
      Pattern.compile("\\+(datum|ellps|towgs84|nadgrids|a|b|R|rf|f)=\\S+");

  /** A place that does not come back within these lies outside one of the projections. */
  private static final double RETURN_METRES = 100;

  private static final double RETURN_DEGREES = 1e-3;

  /** How a system's datum is tied to WGS 84. */
  private enum Tie {
    /** It is the same to a metre or two. */
    SAME,
    /** A sphere, whose latitudes are taken as they are. */
    SPHERE,
    PARAMETERS,
    /** By a grid of shifts, or not at all. */
    UNKNOWN
  }

  private final MapSystem from;
  private final @Nullable CoordinateTransform forward;
  private final @Nullable CoordinateTransform backward;
  private final double middle;
  private final ProjCoordinate given = new ProjCoordinate();
  private final ProjCoordinate found = new ProjCoordinate();

  /** For systems between which there is no {@link #obstacle}. */
  public MapTransform(MapSystem from, MapSystem to) {
    this.from = from;
    if (from.isSame(to)) {
      forward = null;
      backward = null;
      middle = 0;
      return;
    }
    boolean shifts = shifts(from, to);
    CoordinateReferenceSystem source = system(shifts ? from.definition() : unshifted(from));
    CoordinateReferenceSystem target = system(shifts ? to.definition() : unshifted(to));
    forward = new BasicCoordinateTransform(source, target);
    backward = new BasicCoordinateTransform(target, source);
    middle = source.getProjection().getFalseEasting() * source.getProjection().getFromMetres();
  }

  /** Why coordinates cannot be taken from one system to another, as a phrase about an image. */
  public static Optional<String> obstacle(MapSystem from, MapSystem to) {
    if (from.isSame(to)) {
      return Optional.empty();
    }
    String way = "it is in " + from.name() + " and the grid in " + to.name();
    for (MapSystem system : List.of(from, to)) {
      if (!isUsable(system.definition())) {
        return Optional.of(way + ", and skytile cannot project " + system.name());
      }
      if (!sameDatum(from, to) && tie(system) == Tie.UNKNOWN) {
        return Optional.of(
            "%s, and the datum shift from %s (%s) needs a grid or parameters that skytile lacks"
                .formatted(way, system.name(), datumWords(system.definition())));
      }
    }
    return Optional.empty();
  }

  /** A warning, if the way between two systems has a datum shift of limited accuracy. */
  public static Optional<String> caveat(MapSystem from, MapSystem to) {
    if (from.isSame(to) || sameDatum(from, to)) {
      return Optional.empty();
    }
    String way = "Between " + from.name() + " and " + to.name();
    if (shifts(from, to)) {
      return Optional.of(
          way + " the datum was shifted by parameters and not by a grid, which may err by metres.");
    }
    boolean web = (from.definition() + to.definition()).contains("@null");
    return web || (isPlainly(from) && isPlainly(to))
        ? Optional.empty()
        : Optional.of(way + " no datum shift is known, so latitudes and longitudes were kept.");
  }

  private static boolean isPlainly(MapSystem system) {
    return system.definition().matches(".*\\+(datum=|towgs84=|ellps=WGS84).*");
  }

  private static boolean sameDatum(MapSystem from, MapSystem to) {
    return datumWords(from.definition()).equals(datumWords(to.definition()));
  }

  private static boolean shifts(MapSystem from, MapSystem to) {
    return !sameDatum(from, to) && (tie(from) == Tie.PARAMETERS || tie(to) == Tie.PARAMETERS);
  }

  static String datumWords(String definition) {
    return DATUM_WORD
        .matcher(definition)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.joining(" "));
  }

  private static Tie tie(MapSystem system) {
    String definition = system.definition();
    if (definition.contains("@null")) {
      return Tie.SAME;
    }
    if (definition.contains("+datum=NAD27") || definition.contains("+nadgrids")) {
      return Tie.UNKNOWN;
    }
    Datum datum = system(definition).getDatum();
    Ellipsoid shape = datum.getEllipsoid();
    double[] shift = datum.getTransformToWGS84();
    boolean modern =
        Math.abs(shape.getA() - Ellipsoid.WGS84.getA())
                + Math.abs(shape.getB() - Ellipsoid.WGS84.getB())
            < 0.01;
    if (shift != null && !(modern && datum.getTransformType() == Datum.TYPE_WGS84)) {
      return Tie.PARAMETERS;
    }
    return modern ? Tie.SAME : shape.getA() == shape.getB() ? Tie.SPHERE : Tie.UNKNOWN;
  }

  /** The definition with only the shape of its datum. */
  private static String unshifted(MapSystem system) {
    Ellipsoid shape = system(system.definition()).getDatum().getEllipsoid();
    return DATUM_WORD.matcher(system.definition()).replaceAll("")
        + " +a="
        + shape.getA()
        + " +b="
        + shape.getB();
  }

  private static CoordinateReferenceSystem system(String definition) {
    // PROJ's transverse Mercator is the exact one, which holds far from the central meridian.
    String words =
        definition.replace("+proj=tmerc", "+proj=etmerc").replace("+datum=NAD27", "+ellps=clrk66");
    return new CRSFactory().createFromParameters(null, words);
  }

  static boolean isUsable(String definition) {
    try {
      if (definition.isEmpty()) {
        return false;
      }
      Projection projection = system(definition).getProjection();
      return projection.hasInverse() || definition.contains("+proj=longlat");
    } catch (Proj4jException | IllegalArgumentException | IllegalStateException unsupported) {
      return false;
    }
  }

  /** The easting that a cylindrical projection gives to a whole turn. */
  static double equatorLength(String definition) {
    if (!isUsable(definition)) {
      return 0;
    }
    Projection projection = system(definition).getProjection();
    double meridian = projection.getProjectionLongitudeDegrees();
    double step = meridian > 0 ? -90 : 90;
    double first = projection.project(new ProjCoordinate(meridian, 0), new ProjCoordinate()).x;
    double next =
        projection.project(new ProjCoordinate(meridian + step, 0), new ProjCoordinate()).x;
    return 4 * Math.abs(next - first);
  }

  /** NaN for a place that one of the systems does not show. */
  public double[] apply(double x, double y) {
    if (forward == null || backward == null) {
      return new double[] {x, y};
    }
    boolean degrees = from.isGeographic();
    try {
      if (Double.isFinite(x + y) && !(degrees && Math.abs(y) > 90 + 1e-9)) {
        given.setValue(MapSystem.nearest(x, middle, from.period()), y);
        forward.transform(given, found);
        double[] place = {found.x, found.y};
        backward.transform(found, given);
        double east = MapSystem.nearest(given.x, x, from.period()) - x;
        // Towards a pole a degree of longitude shrinks to nothing.
        double error =
            Math.abs(east) * (degrees ? 1 - Math.abs(y) / 90 : 1) + Math.abs(given.y - y);
        if (error < (degrees ? RETURN_DEGREES : RETURN_METRES)) {
          return place;
        }
      }
      return new double[] {Double.NaN, Double.NaN};
    } catch (Proj4jException | IllegalStateException outside) {
      return new double[] {Double.NaN, Double.NaN};
    }
  }
}
