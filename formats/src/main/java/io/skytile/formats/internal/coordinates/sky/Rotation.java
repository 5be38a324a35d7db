package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;

/** Turns a projection's native sphere onto the sky (Calabretta and Greisen 2002, section 2). */
final class Rotation implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double TOLERANCE = 1e-10;

  private final double poleAlpha;
  private final double sinDelta;
  private final double cosDelta;
  private final double sinPhi;
  private final double cosPhi;

  /** Takes the native pole's place on the sky, and LONPOLE, in degrees. */
  Rotation(double poleAlpha, double poleDelta, double lonPole) {
    this.poleAlpha = poleAlpha;
    this.sinDelta = StrictMath.sin(Math.toRadians(poleDelta));
    this.cosDelta = StrictMath.cos(Math.toRadians(poleDelta));
    this.sinPhi = StrictMath.sin(Math.toRadians(lonPole));
    this.cosPhi = StrictMath.cos(Math.toRadians(lonPole));
  }

  /** For a projection whose reference point, at (alpha, delta), lies on the native equator. */
  static Rotation ofCylinder(double alpha, double delta, double lonPole, double latPole)
      throws UnusableWcsException {
    double poleDelta = poleDeclination(delta, lonPole, latPole);
    boolean atPole = 90 - Math.abs(delta) < TOLERANCE;
    double turn = atPole ? 0 : new Rotation(0, poleDelta, lonPole).toSky(new Direction(1, 0, 0))[0];
    return new Rotation(alpha - turn, poleDelta, lonPole);
  }

  /** Of two solutions, the one nearer to LATPOLE. */
  private static double poleDeclination(double delta, double lonPole, double latPole)
      throws UnusableWcsException {
    double cos = StrictMath.cos(Math.toRadians(lonPole));
    if (delta == 0 && Math.abs(cos) < TOLERANCE) {
      return Math.max(-90, Math.min(90, latPole));
    }
    double ratio = StrictMath.sin(Math.toRadians(delta)) / cos;
    if (ratio < -TOLERANCE || ratio > 1 + TOLERANCE) {
      throw new UnusableWcsException("LONPOLE contradicts the declination in CRVAL");
    }
    double north = Math.toDegrees(StrictMath.acos(Math.min(1, ratio)));
    return latPole > 0 || (latPole == 0 && cos < 0) ? north : -north;
  }

  /** Right ascension in [0, 360) and declination, in degrees. */
  double[] toSky(Direction direction) {
    double along = cosPhi * direction.x() + sinPhi * direction.y();
    Direction sky =
        new Direction(
            cosDelta * direction.z() - sinDelta * along,
            sinPhi * direction.x() - cosPhi * direction.y(),
            sinDelta * direction.z() + cosDelta * along);
    double alpha = poleAlpha + Math.toDegrees(sky.longitude());
    return new double[] {
      (alpha - 360 * Math.floor(alpha / 360)) % 360, Math.toDegrees(sky.latitude())
    };
  }

  Direction toNative(double alpha, double delta) {
    Direction sky = Direction.of(Math.toRadians(alpha - poleAlpha), Math.toRadians(delta));
    double along = cosDelta * sky.z() - sinDelta * sky.x();
    return new Direction(
        cosPhi * along + sinPhi * sky.y(),
        sinPhi * along - cosPhi * sky.y(),
        cosDelta * sky.x() + sinDelta * sky.z());
  }
}
