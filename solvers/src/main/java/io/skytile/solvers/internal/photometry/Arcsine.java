package io.skytile.solvers.internal.photometry;

/**
 * An angle from its sine and cosine, to rounding. The JDK's arcsine is a native call, which would
 * take most of an aperture's time.
 */
final class Arcsine {
  private static final int STEPS = 64;
  private static final double[] ANGLES = new double[STEPS + 1];
  private static final double[] SINES = new double[STEPS + 1];
  private static final double[] COSINES = new double[STEPS + 1];

  static {
    for (int step = 0; step <= STEPS; step++) {
      SINES[step] = step / (double) STEPS;
      ANGLES[step] = StrictMath.asin(SINES[step]);
      COSINES[step] = StrictMath.cos(ANGLES[step]);
    }
  }

  private Arcsine() {}

  /** Takes a cosine that is not negative. */
  static double of(double sine, double cosine) {
    double size = Math.abs(sine);
    double angle = size <= cosine ? small(size, cosine) : Math.PI / 2 - small(cosine, size);
    return Math.copySign(angle, sine);
  }

  /** Up to 45 degrees: the nearest angle of the table, and a series for the rest. */
  private static double small(double sine, double cosine) {
    int step = (int) (sine * STEPS + 0.5);
    double rest = sine * COSINES[step] - cosine * SINES[step];
    double square = rest * rest;
    return ANGLES[step]
        + rest * (1 + square * (1 / 6.0 + square * (3 / 40.0 + square * (15 / 336.0))));
  }
}
