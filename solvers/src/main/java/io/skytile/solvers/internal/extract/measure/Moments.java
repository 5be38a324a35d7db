package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;

/** Second moments, or a covariance. */
public record Moments(double xx, double yy, double xy) {
  public static Moments of(Conic conic) {
    double determinant = conic.determinant();
    return new Moments(
        conic.cyy() / determinant, conic.cxx() / determinant, -conic.cxy() / 2 / determinant);
  }

  public double determinant() {
    return xx * yy - xy * xy;
  }

  public double a() {
    return Math.sqrt(Math.max(0, (xx + yy) / 2 + anisotropy()));
  }

  public double b() {
    return Math.sqrt(Math.max(0, (xx + yy) / 2 - anisotropy()));
  }

  /** The angle of the major axis, in radians. */
  public double theta() {
    return xx == yy ? Math.PI / 4 : StrictMath.atan2(2 * xy, xx - yy) / 2;
  }

  Moments plus(Moments other) {
    return new Moments(xx + other.xx, yy + other.yy, xy + other.xy);
  }

  Moments times(double factor) {
    return new Moments(xx * factor, yy * factor, xy * factor);
  }

  /** In other coordinates, given the rows of the matrix that leads to them. */
  public Moments mapped(double[] m) {
    return new Moments(
        m[0] * m[0] * xx + m[1] * m[1] * yy + 2 * m[0] * m[1] * xy,
        m[2] * m[2] * xx + m[3] * m[3] * yy + 2 * m[2] * m[3] * xy,
        m[0] * m[2] * xx + m[1] * m[3] * yy + (m[0] * m[3] + m[1] * m[2]) * xy);
  }

  private double anisotropy() {
    return Math.sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
  }
}
