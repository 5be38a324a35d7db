package io.skytile.solvers.sources;

import java.io.Serializable;

/**
 * An ellipse: the points where cxx dx² + cyy dy² + cxy dx dy = 1.
 *
 * @param a the semi-major axis in pixels
 * @param b the semi-minor axis
 * @param theta the major axis's angle from x towards y, in radians
 */
public record Ellipse(double x, double y, double a, double b, double theta)
    implements Serializable {
  public Ellipse {
    if (!(b > 0 && a >= b && Double.isFinite(a + x + y + theta))) {
      throw new IllegalArgumentException(
          "An ellipse must be finite, with a >= b > 0: x=%s y=%s a=%s b=%s theta=%s"
              .formatted(x, y, a, b, theta));
    }
  }

  public static Ellipse circle(double x, double y, double radius) {
    return new Ellipse(x, y, radius, radius, 0);
  }

  /** The ellipse of these central second moments. */
  public static Ellipse ofMoments(double x, double y, double xx, double yy, double xy) {
    double half = (xx - yy) / 2;
    double major = (xx + yy) / 2 + Math.sqrt(half * half + xy * xy);
    // From the determinant, as a difference would cancel for a long, thin trail.
    double minor = Math.min(major, (xx * yy - xy * xy) / major);
    double theta = xx == yy ? Math.copySign(Math.PI / 4, xy + 0.0) : Math.atan2(xy, half) / 2;
    return new Ellipse(x, y, Math.sqrt(major), Math.sqrt(minor), theta);
  }

  public static Ellipse ofCoefficients(double x, double y, double cxx, double cyy, double cxy) {
    double determinant = cxx * cyy - cxy * cxy / 4;
    return ofMoments(x, y, cyy / determinant, cxx / determinant, -cxy / 2 / determinant);
  }

  public Ellipse scaled(double factor) {
    return new Ellipse(x, y, a * factor, b * factor, theta);
  }

  public double cxx() {
    return 1 / (a * a) + excess() * square(StrictMath.sin(theta));
  }

  public double cyy() {
    return 1 / (b * b) - excess() * square(StrictMath.sin(theta));
  }

  public double cxy() {
    return -excess() * StrictMath.sin(2 * theta);
  }

  private double excess() {
    return 1 / (b * b) - 1 / (a * a);
  }

  private static double square(double value) {
    return value * value;
  }
}
