package io.skytile.formats.internal.envi;

import static io.skytile.formats.internal.coordinates.Numbers.at;

import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Epsg;
import io.skytile.formats.internal.coordinates.GeoKey;
import io.skytile.formats.internal.coordinates.MapProjection;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.coordinates.Wkt;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** ENVI's words for a coordinate system, to and from GeoTIFF keys. */
final class EnviCrs {
  private static final String GEOGRAPHIC = "Geographic Lat/Lon";

  /**
   * A datum, its geographic system, and the UTM zones that the register numbers from {@code north}
   * and {@code south}; 0 where it has none.
   */
  private record Datum(String name, int epsg, int north, int south, int firstZone, int lastZone) {
    int utm(int zone) {
      int base = zone > 0 ? north : south;
      int number = Math.abs(zone);
      return base == 0 || number < firstZone || number > lastZone ? 0 : base + number;
    }
  }

  private static final List<Datum> DATUMS =
      List.of(
          new Datum("WGS-84", 4326, 32600, 32700, 1, 60),
          new Datum("WGS-72", 4322, 32200, 32300, 1, 60),
          new Datum("North America 1983", 4269, 26900, 0, 1, 23),
          new Datum("North America 1927", 4267, 26700, 0, 1, 22),
          new Datum("European 1950", 4230, 23000, 0, 28, 38),
          new Datum("Geocentric Datum of Australia 1994", 4283, 0, 28300, 48, 58),
          new Datum("Australian Geodetic 1984", 4203, 0, 20300, 49, 56),
          new Datum("Ordnance Survey of Great Britain '36", 4277, 0, 0, 0, 0),
          new Datum("SAD-69/Brazil", 4618, 0, 0, 0, 0));

  /** By the first number of "projection info". */
  private static final Map<Integer, MapProjection> PROJECTIONS =
      Map.of(
          3, MapProjection.TRANSVERSE_MERCATOR,
          4, MapProjection.LAMBERT_CONIC,
          7, MapProjection.STEREOGRAPHIC,
          9, MapProjection.ALBERS,
          10, MapProjection.POLYCONIC,
          11, MapProjection.LAMBERT_AZIMUTHAL,
          12, MapProjection.AZIMUTHAL_EQUIDISTANT,
          31, MapProjection.POLAR_STEREOGRAPHIC);

  private static final Map<String, Double> METRES =
      Map.of(
          "unitsfeet", Wkt.FOOT, "unitskm", 1000.0, "unitsyards", 0.9144, "unitsmiles", 1609.344);

  private EnviCrs() {}

  /** The system with keys added, as far as the three fields define it. */
  static Crs parse(String wkt, String mapInfo, String projectionInfo) {
    List<String> words = Numbers.words(mapInfo);
    List<GeoKey> keys = wkt.isEmpty() ? List.of() : Wkt.keys(wkt);
    if (Crs.ofKeys(keys).epsg() == 0) {
      int code = epsg(words);
      if (code != 0 && (wkt.isEmpty() || wkt.startsWith("PROJ") == isUtm(words))) {
        keys = Wkt.keys(code, isUtm(words));
      } else if (wkt.isEmpty()) {
        keys = spelledOut(words, projectionInfo).map(Wkt::keys).orElse(List.of());
      }
    }
    return new Crs(keys, wkt, mapInfo, projectionInfo);
  }

  /** The words of "map info" that name the system. */
  static String mapInfo(Crs crs, String wkt) {
    if (!crs.mapInfo().isEmpty()) {
      return crs.mapInfo();
    }
    int code = crs.epsg();
    int number = code % 100;
    for (Datum datum : DATUMS) {
      if (code == datum.epsg()) {
        return GEOGRAPHIC + ", " + datum.name() + ", units=Degrees";
      }
      if (number != 0 && (code == datum.utm(number) || code == datum.utm(-number))) {
        String half = code == datum.utm(number) ? "North" : "South";
        return "UTM, " + number + ", " + half + ", " + datum.name() + ", units=Meters";
      }
    }
    if (wkt.startsWith("GEOG")) {
      return GEOGRAPHIC;
    }
    String name = at(List.of(wkt.split("\"", 3)), 1, "Arbitrary");
    return name.replaceAll("[,={}]", " ").strip();
  }

  private static int epsg(List<String> words) {
    Optional<Datum> datum = datum(words);
    if (datum.isEmpty()) {
      return 0;
    }
    if (isUtm(words)) {
      return metres(words) == 1 ? datum.get().utm(zone(words)) : 0;
    }
    return words.get(0).equalsIgnoreCase(GEOGRAPHIC) ? datum.get().epsg() : 0;
  }

  private static Optional<String> spelledOut(List<String> words, String projectionInfo) {
    Optional<String> geographic =
        datum(words)
            .or(() -> datum(Numbers.words(projectionInfo)))
            .flatMap(d -> Epsg.wkt(d.epsg()));
    double metres = metres(words);
    String name = at(words, 0, "unknown");
    if (isUtm(words)) {
      return geographic.map(
          g -> Wkt.projected(name, g, MapProjection.utm(zone(words), metres), metres));
    }
    List<Double> info = Numbers.parseAll(projectionInfo);
    MapProjection method = PROJECTIONS.get(at(info, 0, 0.0).intValue());
    if (method == null || info.size() < 7) {
      return Optional.empty();
    }
    String nodes =
        method.wkt(
            parameter ->
                switch (parameter) {
                  case LATITUDE, CENTRE_LATITUDE -> info.get(3);
                  case MERIDIAN, CENTRE_LONGITUDE -> info.get(4);
                  case EASTING -> info.get(5) / metres;
                  case NORTHING -> info.get(6) / metres;
                  case SCALE -> Double.isNaN(at(info, 7, 1.0)) ? 1 : at(info, 7, 1.0);
                  case PARALLEL_1 -> at(info, 7, 0.0);
                  default -> at(info, 8, 0.0);
                });
    double flattening = Wkt.inverseFlattening(info.get(1), info.get(2));
    String ellipsoid = Wkt.geographic("unknown", info.get(1), flattening, 0);
    return Optional.of(Wkt.projected(name, geographic.orElse(ellipsoid), nodes, metres));
  }

  private static boolean isUtm(List<String> words) {
    return at(words, 0, "").equalsIgnoreCase("UTM");
  }

  /** Negative in the south. */
  private static int zone(List<String> words) {
    int number = (int) Numbers.parse(at(words, 1, ""), 0);
    return at(words, 2, "").equalsIgnoreCase("South") ? -number : number;
  }

  private static Optional<Datum> datum(List<String> words) {
    List<String> plain = words.stream().map(EnviCrs::plain).toList();
    return DATUMS.stream().filter(datum -> plain.contains(plain(datum.name()))).findFirst();
  }

  private static double metres(List<String> words) {
    return words.stream()
        .map(word -> METRES.getOrDefault(plain(word), 1.0))
        .filter(metres -> metres != 1)
        .findFirst()
        .orElse(1.0);
  }

  private static String plain(String word) {
    return word.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }
}
