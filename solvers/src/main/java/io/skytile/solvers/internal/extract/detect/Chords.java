package io.skytile.solvers.internal.extract.detect;

/** Where rows cross the ellipse ρ = radius, with the divisions done once. */
public final class Chords {
  private final double x;
  private final double y;
  private final double slope;
  private final double widestSquared;
  private final double narrowing;

  public Chords(Conic conic, double radius) {
    x = conic.x();
    y = conic.y();
    slope = -conic.cxy() / (2 * conic.cxx());
    widestSquared = radius * radius / conic.cxx();
    narrowing = conic.determinant() / (conic.cxx() * conic.cxx());
  }

  /** The x of a chord's middle. */
  public double middle(double row) {
    return x + slope * (row - y);
  }

  /** Half a chord's length; NaN if the row misses the ellipse. */
  public double half(double row) {
    return Math.sqrt(widestSquared - offAxis(row));
  }

  /** Along a row, ρ² = cxx ((x - middle)² + this). */
  public double offAxis(double row) {
    return narrowing * (row - y) * (row - y);
  }
}
