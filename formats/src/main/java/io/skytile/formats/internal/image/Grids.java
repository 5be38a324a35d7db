package io.skytile.formats.internal.image;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.CrsComparison;
import io.skytile.formats.internal.coordinates.GeoKey;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.WcsCards;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/** Tells whether the same pixel of two images is the same place. */
public final class Grids {
  /** Map grids are exact, but headers round them. */
  private static final double MAP_TOLERANCE_PIXELS = 0.05;

  /** Aligned exposures may keep astrometric solutions of their own. */
  private static final double SKY_TOLERANCE_PIXELS = 0.5;

  private Grids() {}

  /**
   * How the grids differ, as a phrase, or empty if they agree. Bands are not compared. An image
   * without coordinates fits any grid of its size.
   */
  public static Optional<String> difference(ImageInfo a, ImageInfo b) {
    if (a.width() != b.width() || a.height() != b.height()) {
      return Optional.of(
          "their sizes are %dx%d and %dx%d"
              .formatted(a.width(), a.height(), b.width(), b.height()));
    }
    return onMap(a, b).or(() -> onSky(a, b));
  }

  /** What does not keep two images apart, but may spoil their combination, as phrases. */
  public static List<String> doubts(ImageInfo a, ImageInfo b) {
    List<String> doubts =
        new ArrayList<>(
            CrsComparison.of(a.metadata().georeference().crs(), b.metadata().georeference().crs())
                .doubts());
    String first = rowOrder(a.metadata());
    String second = rowOrder(b.metadata());
    if (!first.isEmpty() && !second.isEmpty() && !first.equals(second)) {
      doubts.add("their row orders differ: ROWORDER is " + first + " and " + second);
    }
    first = a.metadata().items().getOrDefault(Metadata.ORIENTATION, "1");
    second = b.metadata().items().getOrDefault(Metadata.ORIENTATION, "1");
    if (!first.equals(second)) {
      doubts.add("their row or column orders differ: Orientation is " + first + " and " + second);
    }
    return doubts;
  }

  /**
   * The few images that a further one must be compared with: the first to state each thing. One
   * without coordinates fits any grid of its size, so it cannot vouch for others.
   */
  public static List<ImageInfo> references(List<ImageInfo> earlier) {
    List<Predicate<Metadata>> kinds =
        List.of(
            metadata -> true,
            metadata -> metadata.georeference().isOnMap(),
            Grids::isOnSky,
            metadata -> metadata.georeference().crs().isStated(),
            metadata -> metadata.georeference().crs().code(GeoKey.VERTICAL_CRS) != 0,
            metadata -> !rowOrder(metadata).isEmpty());
    return kinds.stream()
        .flatMap(kind -> earlier.stream().filter(image -> kind.test(image.metadata())).limit(1))
        .distinct()
        .toList();
  }

  /** Gives metadata that lacks coordinates those of the first image that has any. */
  static Metadata placed(Metadata own, List<ImageInfo> images) {
    Metadata placed = own;
    for (ImageInfo image : images) {
      Metadata other = image.metadata();
      placed = placed.withGeoreference(placed.georeference().orElse(other.georeference()));
      if (!isOnSky(placed) && isOnSky(other)) {
        placed = placed.withCards(WcsCards.replaced(placed.cards(), other.cards()));
      }
    }
    return placed;
  }

  private static boolean isOnSky(Metadata metadata) {
    return !axis(metadata.cards()).isEmpty();
  }

  private static String rowOrder(Metadata metadata) {
    return CardText.find(metadata.cards(), "ROWORDER")
        .map(CardText::text)
        .orElse("")
        .toUpperCase(Locale.ROOT);
  }

  private static Optional<String> onMap(ImageInfo a, ImageInfo b) {
    Georeference first = a.metadata().georeference();
    Georeference second = b.metadata().georeference();
    Optional<String> systems = CrsComparison.of(first.crs(), second.crs()).difference();
    if (systems.isPresent()) {
      return systems;
    }
    Affine p = first.transform();
    Affine q = second.transform();
    if (p != null && q != null) {
      Distance apart = (x, y) -> Math.hypot(p.x(x, y) - q.x(x, y), p.y(x, y) - q.y(x, y));
      return atCorners(a, apart, p.pixelSize(), MAP_TOLERANCE_PIXELS, "geotransforms");
    }
    boolean bothHavePoints = !first.controlPoints().isEmpty() && !second.controlPoints().isEmpty();
    return bothHavePoints && !first.controlPoints().equals(second.controlPoints())
        ? Optional.of("their control points differ")
        : Optional.empty();
  }

  private static Optional<String> onSky(ImageInfo a, ImageInfo b) {
    List<String> first = a.metadata().cards();
    List<String> second = b.metadata().cards();
    if (axis(first).isEmpty() || axis(second).isEmpty()) {
      return Optional.empty();
    }
    if (!axis(first).equals(axis(second))) {
      return Optional.of("their first axes are " + axis(first) + " and " + axis(second));
    }
    Affine p = WcsCards.linear(first);
    Affine q = WcsCards.linear(second);
    Distance apart =
        (x, y) -> {
          double[] u = place(first, p.x(x, y), p.y(x, y));
          double[] v = place(second, q.x(x, y), q.y(x, y));
          return Math.hypot(Math.hypot(u[0] - v[0], u[1] - v[1]), u[2] - v[2]);
        };
    return atCorners(a, apart, p.pixelSize(), SKY_TOLERANCE_PIXELS, "world coordinates");
  }

  /** The kind of the first axis, such as RA or GLON; empty without a WCS. */
  private static String axis(List<String> cards) {
    return CardText.find(cards, "CTYPE1").map(CardText::text).orElse("").split("-", -1)[0];
  }

  /**
   * A point in the axes' units; for celestial axes, on a sphere where a degree has length 1. Every
   * projection is taken as gnomonic: only the difference between two like headers matters.
   */
  private static double[] place(List<String> cards, double xi, double eta) {
    double first = WcsCards.number(cards, "CRVAL1", 0);
    double second = WcsCards.number(cards, "CRVAL2", 0);
    if (!axis(cards).matches("RA|.LON")) {
      return new double[] {first + xi, second + eta, 0};
    }
    double radius = Math.toDegrees(1);
    double longitude = Math.toRadians(first);
    double latitude = Math.toRadians(second);
    double toSphere = radius / Math.sqrt(radius * radius + xi * xi + eta * eta);
    double outward = radius * Math.cos(latitude) - eta * Math.sin(latitude);
    return new double[] {
      toSphere * (outward * Math.cos(longitude) - xi * Math.sin(longitude)),
      toSphere * (outward * Math.sin(longitude) + xi * Math.cos(longitude)),
      toSphere * (radius * Math.sin(latitude) + eta * Math.cos(latitude))
    };
  }

  private static Optional<String> atCorners(
      ImageInfo image, Distance apart, double pixelSize, double tolerance, String what) {
    double worst = 0;
    for (int corner = 0; corner < 4; corner++) {
      worst = Math.max(worst, apart.at(corner % 2 * image.width(), corner / 2 * image.height()));
    }
    return worst > tolerance * pixelSize
        ? Optional.of(
            String.format(
                Locale.ROOT, "their %s differ by up to %.2f pixels", what, worst / pixelSize))
        : Optional.empty();
  }

  private interface Distance {
    double at(double column, double row);
  }
}
