package io.skytile.solvers.sources;

import io.skytile.solvers.internal.extract.detect.Conic;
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
    double theta = Conic.angleOfMoments(xx, yy, xy);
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
    return conic().cxx();
  }

  public double cyy() {
    return conic().cyy();
  }

  public double cxy() {
    return conic().cxy();
  }

  Conic conic() {
    return Conic.ofAxes(x, y, a, b, theta);
  }
}
