package io.skytile.solvers.internal.extract;

import io.skytile.solvers.sources.Ellipse;
import io.skytile.tiling.Window;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** An ellipse as the quadratic form ρ² = cxx dx² + cyy dy² + cxy dx dy, which loops need. */
public record Conic(double x, double y, double cxx, double cyy, double cxy)
    implements Serializable {
  public static Conic of(Ellipse ellipse) {
    return new Conic(ellipse.x(), ellipse.y(), ellipse.cxx(), ellipse.cyy(), ellipse.cxy());
  }

  static Conic unitCircle(double x, double y) {
    return new Conic(x, y, 1, 1, 0);
  }

  double squaredRadius(double column, double row) {
    double dx = column - x;
    double dy = row - y;
    return cxx * dx * dx + cyy * dy * dy + cxy * dx * dy;
  }

  double determinant() {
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
  @Nullable Window box(double radius, Window limit) {
    int left = Math.max(limit.x(), first(x, reachX(radius)));
    int top = Math.max(limit.y(), first(y, reachY(radius)));
    int right = Math.min(limit.right(), end(x, reachX(radius)));
    int bottom = Math.min(limit.bottom(), end(y, reachY(radius)));
    return left < right && top < bottom ? Window.between(left, top, right, bottom) : null;
  }

  /** Whether the image's edge cuts that box. */
  boolean isClipped(double radius, Window image) {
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
