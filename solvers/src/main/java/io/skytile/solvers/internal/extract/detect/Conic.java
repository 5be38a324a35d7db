package io.skytile.solvers.internal.extract.detect;

import io.skytile.tiling.Window;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** An ellipse as the quadratic form ρ² = cxx dx² + cyy dy² + cxy dx dy, which loops need. */
public record Conic(double x, double y, double cxx, double cyy, double cxy)
    implements Serializable {
  /** Takes the semi-axes, and the major one's angle from x towards y. */
  public static Conic ofAxes(double x, double y, double a, double b, double theta) {
    double excess = 1 / (b * b) - 1 / (a * a);
    double sine = StrictMath.sin(theta);
    double turned = excess * (sine * sine);
    double cxy = -excess * StrictMath.sin(2 * theta);
    return new Conic(x, y, 1 / (a * a) + turned, 1 / (b * b) - turned, cxy);
  }

  /** The major axis's angle from x towards y, of these central second moments. */
  public static double angleOfMoments(double xx, double yy, double xy) {
    return xx == yy ? Math.copySign(Math.PI / 4, xy + 0.0) : Math.atan2(xy, (xx - yy) / 2) / 2;
  }

  public static Conic unitCircle(double x, double y) {
    return new Conic(x, y, 1, 1, 0);
  }

  public double squaredRadius(double column, double row) {
    double dx = column - x;
    double dy = row - y;
    return cxx * dx * dx + cyy * dy * dy + cxy * dx * dy;
  }

  public double determinant() {
    return cxx * cyy - cxy * cxy / 4;
  }

  /** Half the width of the ellipse ρ = radius. */
  double reachX(double radius) {
    return radius * Math.sqrt(cyy / determinant());
  }

  double reachY(double radius) {
    return radius * Math.sqrt(cxx / determinant());
  }

  /** The pixels that the ellipse ρ = radius may touch, within {@code limit}; null if none. */
  public @Nullable Window box(double radius, Window limit) {
    int left = Math.max(limit.x(), first(x, reachX(radius)));
    int top = Math.max(limit.y(), first(y, reachY(radius)));
    int right = Math.min(limit.right(), end(x, reachX(radius)));
    int bottom = Math.min(limit.bottom(), end(y, reachY(radius)));
    return left < right && top < bottom ? Window.between(left, top, right, bottom) : null;
  }

  /** Whether the image's edge cuts that box. */
  public boolean isClipped(double radius, Window image) {
    return first(x, reachX(radius)) < 0
        || first(y, reachY(radius)) < 0
        || end(x, reachX(radius)) > image.width()
        || end(y, reachY(radius)) > image.height();
  }

  private static int first(double centre, double reach) {
    return (int) (centre - reach + 0.5);
  }

  private static int end(double centre, double reach) {
    return (int) (centre + reach + 1.4999999);
  }
}
