package io.skytile.formats.internal.envi;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.coordinates.Wkt;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ENVI fields that place an image on a map. Rotation has the meaning that GDAL gives it. */
public final class EnviGeoreference {
  static final String MAP_INFO = "map info";
  static final String WKT = "coordinate system string";
  static final String PROJECTION_INFO = "projection info";
  static final String POINTS = "geo points";

  private static final String ROTATION = "rotation=";

  /** "map info" is a name, these numbers, and further words. */
  private static final int NUMBERS = 6;

  private EnviGeoreference() {}

  public static Georeference parse(Map<String, String> fields) {
    List<String> words = new ArrayList<>(Numbers.words(fields.getOrDefault(MAP_INFO, "")));
    Affine transform = null;
    if (words.size() > NUMBERS) {
      double degrees = 0;
      for (int i = words.size() - 1; i > NUMBERS; i--) {
        String word = words.get(i).replace(" ", "").toLowerCase(Locale.ROOT);
        if (word.startsWith(ROTATION)) {
          degrees = Numbers.parse(word.substring(ROTATION.length()), 0);
          words.remove(i);
        }
      }
      List<String> numbers = words.subList(1, 1 + NUMBERS);
      transform = transform(Numbers.parseAll(String.join(",", numbers)), degrees);
      numbers.clear();
    }
    List<Double> p = Numbers.parseAll(fields.getOrDefault(POINTS, ""));
    List<ControlPoint> points = new ArrayList<>();
    for (int i = 0; transform == null && i + 4 <= p.size(); i += 4) {
      points.add(new ControlPoint(p.get(i) - 1, p.get(i + 1) - 1, p.get(i + 3), p.get(i + 2), 0));
    }
    Crs crs =
        EnviCrs.parse(
            fields.getOrDefault(WKT, "").strip(),
            String.join(", ", words),
            fields.getOrDefault(PROJECTION_INFO, "").strip());
    return new Georeference(transform, points, crs, List.of());
  }

  static void format(Georeference place, Map<String, String> fields) {
    String wkt = Wkt.of(place.crs());
    Affine t = place.transform();
    List<ControlPoint> points = place.controlPoints();
    if (t != null) {
      String mapInfo = mapInfo(t, EnviCrs.mapInfo(place.crs(), wkt));
      if (agree(t, parse(Map.of(MAP_INFO, mapInfo)).transform())) {
        fields.put(MAP_INFO, mapInfo);
      } else {
        // A shear has no "map info", but three points define it.
        points =
            IntStream.range(0, 3)
                .mapToObj(
                    i -> new ControlPoint(i % 2, i / 2, t.x(i % 2, i / 2), t.y(i % 2, i / 2), 0))
                .toList();
      }
    }
    fields.put(PROJECTION_INFO, place.crs().projectionInfo());
    fields.put(WKT, wkt);
    fields.put(
        POINTS,
        Numbers.formatAll(
            points.stream().flatMap(p -> Stream.of(p.column() + 1, p.row() + 1, p.y(), p.x()))));
  }

  /** Whether two transforms differ by no more than rounding. */
  static boolean agree(@Nullable Affine a, @Nullable Affine b) {
    return a != null
        && b != null
        && IntStream.range(0, NUMBERS)
            .allMatch(
                i ->
                    Math.abs(a.coefficients().get(i) - b.coefficients().get(i))
                        <= 1e-12 * a.pixelSize());
  }

  private static @Nullable Affine transform(List<Double> numbers, double degrees) {
    if (!numbers.stream().allMatch(Double::isFinite)) {
      return null;
    }
    double width = numbers.get(4);
    double height = numbers.get(5);
    double x0 = numbers.get(2) - (numbers.get(0) - 1) * width;
    double y0 = numbers.get(3) + (numbers.get(1) - 1) * height;
    if (degrees == 0 || Math.abs(degrees) == 180) {
      return new Affine(x0, width, 0, y0, 0, degrees == 0 ? -height : height);
    }
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return new Affine(x0, cos * width, sin * width, y0, sin * height, -cos * height);
  }

  private static String mapInfo(Affine t, String system) {
    double width = t.xPerColumn();
    double height = -t.yPerRow();
    double degrees = 0;
    if (t.xPerRow() != 0 || t.yPerColumn() != 0) {
      double angle = Math.atan2(t.xPerRow(), t.xPerColumn());
      width = Math.hypot(t.xPerColumn(), t.xPerRow());
      height = Math.sin(angle) * t.yPerColumn() - Math.cos(angle) * t.yPerRow();
      degrees = Math.toDegrees(angle);
    }
    List<String> words = new ArrayList<>(List.of(system.split(", *", -1)));
    words.add(1, Numbers.formatAll(Stream.of(1, 1, t.x0(), t.y0(), width, height)));
    if (degrees != 0) {
      words.add(ROTATION + Numbers.format(degrees));
    }
    return String.join(", ", words);
  }
}
