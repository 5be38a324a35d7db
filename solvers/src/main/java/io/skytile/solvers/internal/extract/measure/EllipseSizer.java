package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Shape;
import java.io.IOException;

/** Scales an object's ellipse to its light, by Kron's rule or by Petrosian's. */
final class EllipseSizer {
  /** Petrosian's radius is where a ring has this share of the mean brightness inside it. */
  private static final double PETROSIAN_RATIO = 0.2;

  /** The rings start at whole steps, of which this many make the reach. */
  private static final int STEPS = 20;

  private static final double RING_MIDDLE = 1.1;
  private static final double RING_END = 1.2;

  private final PhotometrySettings kron;
  private final AdaptiveApertures limits;
  private final Apertures apertures;

  /** Takes the apertures of the image on which objects were detected. */
  EllipseSizer(MeasurePlan plan, Apertures apertures) {
    this.kron = plan.photometry();
    this.limits = plan.measures().adaptive();
    this.apertures = apertures;
  }

  /** In units of the object's axes; 0 if the ellipse would be smaller than the least circle. */
  double kronRadius(Shape shape) throws IOException {
    double moment = apertures.firstMoment(searched(shape), reach(shape));
    return unlessTooSmall(shape, Math.max(kron.kronMinimum(), kron.kronFactor() * moment));
  }

  /** As {@link #kronRadius}. */
  double petrosianRadius(Shape shape) throws IOException {
    Conic conic = searched(shape);
    double step = reach(shape) / STEPS;
    double middle = 0;
    for (int ring = 1; ring * RING_END < STEPS; ring++) {
      double start = ring * step;
      middle = RING_MIDDLE * start;
      ApertureSum around =
          apertures.sum(conic, RING_END * start, 1).minus(apertures.sum(conic, start, 1));
      if (brightness(around) < PETROSIAN_RATIO * brightness(apertures.sum(conic, middle, 1))) {
        break;
      }
    }
    return unlessTooSmall(shape, Math.max(limits.petroMinimum(), limits.petroFactor() * middle));
  }

  /** Sums the ellipse of one of these radii, on the image of some apertures. */
  ApertureSum sum(Apertures measured, Shape shape, double radius) throws IOException {
    return radius == 0 && limits.leastMeasure() > 0
        ? measured.sum(circle(shape), limits.leastMeasure(), 1)
        : measured.sum(shape.conic(), radius, 1);
  }

  /** NaN without pixels, so that no comparison holds. */
  private static double brightness(ApertureSum sum) {
    double area = sum.area() - sum.maskedArea();
    return area > 0 ? sum.flux() / area : Double.NaN;
  }

  private boolean isSearchedInCircle(Shape shape) {
    return kron.kronReach() * meanAxis(shape) < limits.leastEstimate();
  }

  private Conic searched(Shape shape) {
    return isSearchedInCircle(shape) ? circle(shape) : shape.conic();
  }

  private double reach(Shape shape) {
    return isSearchedInCircle(shape) ? limits.leastEstimate() : kron.kronReach();
  }

  private double unlessTooSmall(Shape shape, double radius) {
    return radius * meanAxis(shape) < limits.leastMeasure() ? 0 : radius;
  }

  private static double meanAxis(Shape shape) {
    return Math.sqrt(shape.a() * shape.b());
  }

  private static Conic circle(Shape shape) {
    return Conic.unitCircle(shape.conic().x(), shape.conic().y());
  }
}
