package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;

/** The exact area that a pixel shares with an ellipse. */
final class ExactOverlap {
  private final Conic conic;

  /** The map to the unit circle: u = uu dx + uv dy, v = vv dy. */
  private final double uu;

  private final double uv;
  private final double vv;

  /** Half a pixel's diagonal after that map, at most. */
  private final double margin;

  ExactOverlap(Conic conic, double radius) {
    this.conic = conic;
    uu = Math.sqrt(conic.cxx()) / radius;
    uv = conic.cxy() / (2 * Math.sqrt(conic.cxx())) / radius;
    vv = Math.sqrt(conic.determinant() / conic.cxx()) / radius;
    margin = (uu + Math.abs(uv) + vv) / 2;
  }

  double area(int column, int row) {
    double dy = row - conic.y();
    double u = uu * (column - conic.x()) + uv * dy;
    double v = vv * dy;
    double distance = Math.sqrt(u * u + v * v);
    if (Math.abs(distance - 1) >= margin) {
      return distance < 1 ? 1 : 0;
    }
    double u0 = u - (uu + uv) / 2;
    double v0 = v - vv / 2;
    double mapped =
        edge(u0, v0, uu, 0)
            + edge(u0 + uu, v0, uv, vv)
            + edge(u0 + uu + uv, v0 + vv, -uu, 0)
            + edge(u0 + uv, v0 + vv, -uv, -vv);
    double area = mapped / (uu * vv);
    // The four sectors of a pixel that lies just outside cancel only to rounding.
    return area < 1e-12 ? 0 : area;
  }

  /** The signed area of the unit circle within the triangle of the origin and an edge. */
  private static double edge(double u, double v, double du, double dv) {
    double length = du * du + dv * dv;
    double nearest = -(u * du + v * dv) / length;
    double half = Math.sqrt(nearest * nearest - (u * u + v * v - 1) / length);
    if (!(half > 0)) {
      return sector(u, v, u + du, v + dv);
    }
    double enter = Math.max(0, Math.min(1, nearest - half));
    double leave = Math.max(0, Math.min(1, nearest + half));
    return sector(u, v, u + enter * du, v + enter * dv)
        + (leave - enter) * (u * dv - v * du) / 2
        + sector(u + leave * du, v + leave * dv, u + du, v + dv);
  }

  private static double sector(double u0, double v0, double u1, double v1) {
    return StrictMath.atan2(u0 * v1 - v0 * u1, u0 * u1 + v0 * v1) / 2;
  }
}
