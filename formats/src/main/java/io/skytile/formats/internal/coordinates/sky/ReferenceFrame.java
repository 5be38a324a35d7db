package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/**
 * A system of sky coordinates, by its relation to ICRS.
 *
 * @param aberration the elliptic terms that FK4 positions include; else zero
 */
record ReferenceFrame(Direction aberration, Turn toIcrs) implements Serializable {
  private static final double ARCSECOND = 1 / 3600.0;
  private static final Direction NO_ABERRATION = new Direction(0, 0, 0);

  /** From USNO Circular 179. */
  private static final Turn FK5_TO_ICRS =
      Turn.aboutZ(-0.0229 * ARCSECOND)
          .then(Turn.aboutY(0.0091 * ARCSECOND))
          .then(Turn.aboutX(0.0199 * ARCSECOND))
          .inverse();

  /** From Murray (1989), as is the drift of FK4 in a century. */
  private static final double[] B1950_TO_J2000 = {
    0.9999256794956877, -0.0111814832204662, -0.0048590038153592,
    0.0111814832391717, 0.9999374848933135, -0.0000271625947142,
    0.0048590037723143, -0.0000271702937440, 0.9999881946023742
  };

  private static final double[] FK4_DRIFT = {
    -0.0026455262e-6, -1.1539918689e-6, 2.1111346190e-6,
    1.1540628161e-6, -0.0129042997e-6, 0.0236021478e-6,
    -2.1112979048e-6, -0.0056024448e-6, 0.0102587734e-6
  };

  static ReferenceFrame icrs() {
    return new ReferenceFrame(NO_ABERRATION, Turn.aboutZ(0));
  }

  /** Takes a Julian year. The precession is that of Capitaine et al. (2003). */
  static ReferenceFrame fk5(double equinox) {
    double t = (equinox - 2000) / 100;
    Turn fromJ2000 =
        precession(
            series(t, 2.650545, 2306.083227, 0.2988499, 0.01801828, -5.971e-6, -3.173e-7),
            series(t, 0, 2004.191903, -0.4294934, -0.04182264, -7.089e-6, -1.274e-7),
            series(t, -2.650545, 2306.077181, 1.0927348, 0.01826837, -2.8596e-5, -2.904e-7));
    return new ReferenceFrame(NO_ABERRATION, fromJ2000.inverse().then(FK5_TO_ICRS));
  }

  /** Takes a Besselian year, which also stands for the epoch. The precession is Newcomb's. */
  static ReferenceFrame fk4WithoutAberration(double equinox) {
    double start = (equinox - 1850) / 1000;
    double span = (1950 - equinox) / 1000;
    double rate = series(start, 23_035.545, 139.720, 0.060);
    Turn toB1950 =
        precession(
            series(span, 0, rate, 30.240 - 0.27 * start, 17.995),
            series(span, 0, series(start, 20_051.12, -85.29, -0.37), -42.65 - 0.37 * start, -41.8),
            series(span, 0, rate, 109.480 + 0.39 * start, 18.325));
    double[] toJ2000 = new double[B1950_TO_J2000.length];
    for (int i = 0; i < toJ2000.length; i++) {
      toJ2000[i] = B1950_TO_J2000[i] + FK4_DRIFT[i] * (equinox - 1950) / 100;
    }
    return new ReferenceFrame(NO_ABERRATION, toB1950.then(Turn.of(toJ2000)).then(FK5_TO_ICRS));
  }

  static ReferenceFrame fk4(double equinox) {
    double t = (equinox - 1950) / 100;
    double eccentricity = series(t, 0.01673011, -4.193e-5, -1.26e-7);
    double perigee = series(t, 1_015_489.951, 6190.67, 1.65, 0.012) * ARCSECOND;
    double size = eccentricity * Math.toRadians(20.49552 * ARCSECOND);
    Direction onEcliptic = Direction.of(Math.toRadians(perigee - 90), 0).times(size);
    return new ReferenceFrame(
        Turn.aboutX(-obliquity(equinox)).apply(onEcliptic), fk4WithoutAberration(equinox).toIcrs);
  }

  static ReferenceFrame galactic() {
    Turn toFk5 = fromPole(192.8594812065348, 27.12825118085622, 122.9319185680026);
    return new ReferenceFrame(NO_ABERRATION, toFk5.then(FK5_TO_ICRS));
  }

  static ReferenceFrame supergalactic() {
    return new ReferenceFrame(NO_ABERRATION, fromPole(47.37, 6.32, 90).then(galactic().toIcrs));
  }

  /** The mean ecliptic that goes with this equator. */
  ReferenceFrame ecliptic(double equinox) {
    Turn toEquator = Turn.aboutX(-obliquity(equinox));
    return new ReferenceFrame(toEquator.inverse().apply(aberration), toEquator.then(toIcrs));
  }

  /** Both take a longitude and a latitude in degrees. */
  double[] toIcrs(double[] position) {
    Direction seen = Direction.ofDegrees(position[0], position[1]);
    return toIcrs.apply(seen.times(1 + aberration.dot(seen)).minus(aberration)).degrees();
  }

  double[] fromIcrs(double alpha, double delta) {
    Direction mean = toIcrs.inverse().apply(Direction.ofDegrees(alpha, delta));
    // The terms are below 2e-6, so this inverse is off by their square at most.
    return mean.minus(aberration.times(-1)).degrees();
  }

  private static double obliquity(double year) {
    return series((year - 2000) / 100, 84_381.406, -46.836769, -0.0001831, 0.0020034) * ARCSECOND;
  }

  private static Turn precession(double zeta, double theta, double z) {
    return Turn.aboutZ(-zeta * ARCSECOND)
        .then(Turn.aboutY(theta * ARCSECOND))
        .then(Turn.aboutZ(-z * ARCSECOND));
  }

  /** To a parent system, in which the pole lies at (longitude, latitude). */
  private static Turn fromPole(double longitude, double latitude, double parentPoleLongitude) {
    return Turn.aboutZ(longitude)
        .then(Turn.aboutY(90 - latitude))
        .then(Turn.aboutZ(180 - parentPoleLongitude))
        .inverse();
  }

  private static double series(double x, double... coefficients) {
    return Polynomial.value(coefficients, x);
  }
}
