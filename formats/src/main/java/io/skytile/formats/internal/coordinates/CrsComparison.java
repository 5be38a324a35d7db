package io.skytile.formats.internal.coordinates;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Two coordinate systems compared by their meaning, whatever format or dialect they came in. A
 * system that says nothing agrees with every other.
 *
 * @param difference a phrase, if the same coordinates are different places
 * @param doubts phrases for what may differ, or differs only in the heights
 */
public record CrsComparison(Optional<String> difference, List<String> doubts) {
  private static final CrsComparison SAME = new CrsComparison(Optional.empty(), List.of());

  public static CrsComparison of(Crs a, Crs b) {
    if (a.equals(b) || !a.isStated() || !b.isStated()) {
      return SAME;
    }
    CrsComparison horizontal = a.epsg() != 0 && a.epsg() == b.epsg() ? SAME : horizontal(a, b);
    return new CrsComparison(
        horizontal.difference,
        Stream.concat(horizontal.doubts.stream(), vertical(a, b).stream()).toList());
  }

  private static CrsComparison horizontal(Crs a, Crs b) {
    CrsMeaning first = CrsMeaning.of(Wkt.of(a)).orElse(null);
    CrsMeaning second = CrsMeaning.of(Wkt.of(b)).orElse(null);
    boolean known = first != null && second != null;
    Optional<String> difference = Optional.empty();
    Optional<String> doubt = Optional.of("their coordinate systems say too little to be compared");
    if (first != null && second != null) {
      difference = first.difference(second);
      doubt = first.datums(second);
    } else if (!MapProjection.agree(a, b)) {
      difference = Optional.of("their map projections differ");
    }
    if (a.epsg() != 0 && b.epsg() != 0 && (!known || difference.isPresent() || doubt.isPresent())) {
      difference =
          Optional.of("their coordinate systems are EPSG:" + a.epsg() + " and EPSG:" + b.epsg());
    }
    return new CrsComparison(difference, doubt.stream().toList());
  }

  private static Optional<String> vertical(Crs a, Crs b) {
    String first = verticalCode(a);
    String second = verticalCode(b);
    if (first.isEmpty() || second.isEmpty()) {
      first = verticalName(a);
      second = verticalName(b);
    }
    return first.isEmpty()
            || second.isEmpty()
            || CrsMeaning.plain(first).equals(CrsMeaning.plain(second))
        ? Optional.empty()
        : Optional.of("their vertical datums are " + first + " and " + second);
  }

  private static String verticalCode(Crs crs) {
    int code = crs.code(GeoKey.VERTICAL_CRS);
    return code == 0 || code == GeoKey.USER_DEFINED ? "" : "EPSG:" + code;
  }

  private static String verticalName(Crs crs) {
    String code = verticalCode(crs);
    String text = code.isEmpty() ? crs.wkt() : Epsg.wkt(crs.code(GeoKey.VERTICAL_CRS)).orElse("");
    return WktNode.parse(text)
        .vertical()
        .map(WktNode::name)
        .orElse(code.isEmpty() ? crs.text(GeoKey.VERTICAL_CITATION) : code)
        .replaceFirst("(?i)[ _](geoid[ _])?(height|geoid)$", "");
  }
}
