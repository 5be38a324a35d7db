package io.skytile.formats.internal.coordinates;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Map projections that a file may spell out, with their names in GeoTIFF and well-known text. */
public enum MapProjection {
  TRANSVERSE_MERCATOR(1, "Transverse_Mercator", Parameter.ORIGIN_AND_SCALE),
  HOTINE(3, "Hotine_Oblique_Mercator", Parameter.OBLIQUE),
  MERCATOR(7, "Mercator_1SP", Parameter.ORIGIN_AND_SCALE),
  MERCATOR_WITH_PARALLEL(7, "Mercator_2SP", Parameter.ORIGIN_AND_PARALLEL),
  LAMBERT_CONIC(
      8,
      "Lambert_Conformal_Conic_2SP",
      List.of(Parameter.LATITUDE, Parameter.MERIDIAN, Parameter.PARALLEL_1, Parameter.PARALLEL_2)),
  LAMBERT_CONIC_TANGENT(9, "Lambert_Conformal_Conic_1SP", Parameter.ORIGIN_AND_SCALE),
  LAMBERT_AZIMUTHAL(10, "Lambert_Azimuthal_Equal_Area", Parameter.CENTRE),
  ALBERS(11, "Albers_Conic_Equal_Area", Parameter.CENTRE_AND_PARALLELS),
  AZIMUTHAL_EQUIDISTANT(12, "Azimuthal_Equidistant", Parameter.CENTRE),
  EQUIDISTANT_CONIC(13, "Equidistant_Conic", Parameter.CENTRE_AND_PARALLELS),
  STEREOGRAPHIC(14, "Stereographic", Parameter.ORIGIN_AND_SCALE),
  POLAR_STEREOGRAPHIC(15, "Polar_Stereographic", Parameter.ORIGIN_AND_SCALE),
  OBLIQUE_STEREOGRAPHIC(16, "Oblique_Stereographic", Parameter.ORIGIN_AND_SCALE),
  EQUIRECTANGULAR(17, "Equirectangular", Parameter.ORIGIN_AND_PARALLEL),
  CASSINI(18, "Cassini_Soldner", Parameter.ORIGIN),
  GNOMONIC(19, "Gnomonic", Parameter.ORIGIN),
  MILLER(20, "Miller_Cylindrical", Parameter.CENTRE),
  ORTHOGRAPHIC(21, "Orthographic", Parameter.ORIGIN),
  POLYCONIC(22, "Polyconic", Parameter.ORIGIN),
  ROBINSON(23, "Robinson", List.of(Parameter.CENTRE_LONGITUDE)),
  SINUSOIDAL(24, "Sinusoidal", List.of(Parameter.CENTRE_LONGITUDE)),
  VAN_DER_GRINTEN(25, "VanDerGrinten", List.of(Parameter.MERIDIAN)),
  NEW_ZEALAND(26, "New_Zealand_Map_Grid", Parameter.ORIGIN),
  CYLINDRICAL_EQUAL_AREA(
      28, "Cylindrical_Equal_Area", List.of(Parameter.MERIDIAN, Parameter.PARALLEL_1)),
  HOTINE_FROM_CENTRE(9815, "Hotine_Oblique_Mercator_Azimuth_Center", Parameter.OBLIQUE);

  /** A projection's parameter, and the GeoTIFF keys that writers put it in. */
  public enum Parameter {
    LATITUDE("latitude_of_origin", 3081, 3085, 3089),
    MERIDIAN("central_meridian", 3095, 3080, 3084, 3088),
    CENTRE_LATITUDE("latitude_of_center", 3081, 3085, 3089),
    CENTRE_LONGITUDE("longitude_of_center", 3080, 3084, 3088),
    PARALLEL_1("standard_parallel_1", 3078),
    PARALLEL_2("standard_parallel_2", 3079),
    AZIMUTH("azimuth", 3094),
    GRID_ANGLE("rectified_grid_angle", 3096),
    SCALE("scale_factor", 3092, 3093),
    EASTING("false_easting", 3082, 3086, 3090),
    NORTHING("false_northing", 3083, 3087, 3091);

    static final List<Parameter> ORIGIN = List.of(LATITUDE, MERIDIAN);
    static final List<Parameter> ORIGIN_AND_SCALE = List.of(LATITUDE, MERIDIAN, SCALE);
    static final List<Parameter> ORIGIN_AND_PARALLEL = List.of(LATITUDE, MERIDIAN, PARALLEL_1);
    static final List<Parameter> CENTRE = List.of(CENTRE_LATITUDE, CENTRE_LONGITUDE);
    static final List<Parameter> CENTRE_AND_PARALLELS =
        List.of(CENTRE_LATITUDE, CENTRE_LONGITUDE, PARALLEL_1, PARALLEL_2);
    static final List<Parameter> OBLIQUE =
        List.of(CENTRE_LATITUDE, CENTRE_LONGITUDE, AZIMUTH, GRID_ANGLE, SCALE);

    private final String wktName;
    private final int[] keys;

    Parameter(String wktName, int... keys) {
      this.wktName = wktName;
      this.keys = keys;
    }

    double in(Crs crs) {
      return Arrays.stream(keys)
          .mapToDouble(key -> crs.number(key, Double.NaN))
          .filter(Double::isFinite)
          .findFirst()
          .orElse(this == SCALE ? 1 : 0);
    }

    private String wkt(ToDoubleFunction<Parameter> values) {
      return ",PARAMETER[\"" + wktName + "\"," + Numbers.format(values.applyAsDouble(this)) + "]";
    }
  }

  private static final int METHOD_KEY = 3075;
  private static final double ROUNDING = 1e-6;

  private final int geoTiffCode;
  private final String wktName;
  private final List<Parameter> parameters;

  MapProjection(int geoTiffCode, String wktName, List<Parameter> parameters) {
    this.geoTiffCode = geoTiffCode;
    this.wktName = wktName;
    this.parameters = parameters;
  }

  static Optional<MapProjection> of(Crs crs) {
    int code = crs.code(METHOD_KEY);
    return Arrays.stream(values())
        .filter(known -> known.geoTiffCode == code)
        .findFirst()
        .map(
            known ->
                known == MERCATOR && Parameter.PARALLEL_1.in(crs) != 0
                    ? MERCATOR_WITH_PARALLEL
                    : known);
  }

  /** False if both systems spell out their projections, and these differ. */
  static boolean agree(Crs a, Crs b) {
    return of(a).isEmpty()
        || of(b).isEmpty()
        || (of(a).equals(of(b))
            && Arrays.stream(Parameter.values())
                .allMatch(each -> Math.abs(each.in(a) - each.in(b)) < ROUNDING));
  }

  /** The PROJECTION and PARAMETER nodes of a PROJCS. */
  public String wkt(ToDoubleFunction<Parameter> values) {
    StringBuilder text = new StringBuilder("PROJECTION[\"" + wktName + "\"]");
    parameters.forEach(parameter -> text.append(parameter.wkt(values)));
    return text + Parameter.EASTING.wkt(values) + Parameter.NORTHING.wkt(values);
  }

  /** The same for a UTM zone, negative in the south, whose units have this many metres. */
  public static String utm(int zone, double metres) {
    return TRANSVERSE_MERCATOR.wkt(
        parameter ->
            switch (parameter) {
              case MERIDIAN -> 6.0 * Math.abs(zone) - 183;
              case SCALE -> 0.9996;
              case EASTING -> 500_000 / metres;
              case NORTHING -> zone < 0 ? 10_000_000 / metres : 0;
              default -> 0;
            });
  }
}
