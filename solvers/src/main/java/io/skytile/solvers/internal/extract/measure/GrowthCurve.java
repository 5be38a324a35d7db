package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;

/** The flux within circles of growing radius around an object. Not thread-safe. */
final class GrowthCurve {
  private static final int RINGS = 64;
  private static final int SUBPIXELS = 5;

  /** In major axes. */
  private static final double REACH = 6;

  /** No sample lies farther from its pixel's centre. */
  private static final double HALF_DIAGONAL = 0.7072;

  private final Residuals residuals;
  private final Stamp stamp;

  /** Each has one more element, for what lies outside. */
  private final double[] fluxes = new double[RINGS + 1];

  private final double[] areas = new double[RINGS + 1];
  private final double[] maskedAreas = new double[RINGS + 1];
  private final double leastReach;
  private double step;

  GrowthCurve(Residuals residuals, Stamp stamp, double leastReach) {
    this.leastReach = leastReach;
    this.residuals = residuals;
    this.stamp = stamp;
  }

  void measure(Shape shape) throws IOException {
    double reach = Math.max(leastReach, REACH * shape.a());
    step = reach / RINGS;
    Arrays.fill(fluxes, 0);
    Arrays.fill(areas, 0);
    Arrays.fill(maskedAreas, 0);
    Conic circle = Conic.unitCircle(shape.conic().x(), shape.conic().y());
    Window box = circle.box(reach, residuals.bounds());
    int top = box == null ? 0 : box.y();
    while (box != null && top < box.bottom()) {
      Window strip = stamp.load(circle, reach, box, top);
      for (int y = strip.y(); y < strip.bottom(); y++) {
        int row = stamp.rowOffset(y);
        for (int x = strip.x(); x < strip.right(); x++) {
          // As in SExtractor, the curve keeps the sky of the mesh.
          add(x - circle.x(), y - circle.y(), stamp.values[row + x] + stamp.pedestal());
        }
      }
      top = strip.bottom();
    }
    for (int ring = 0; ring < RINGS; ring++) {
      double known = areas[ring] - maskedAreas[ring];
      double flux = known > 0 ? fluxes[ring] * areas[ring] / known : 0;
      fluxes[ring] = flux / (SUBPIXELS * SUBPIXELS) + (ring == 0 ? 0 : fluxes[ring - 1]);
    }
  }

  Growth curve() {
    return new Growth(step * RINGS, Arrays.copyOf(fluxes, RINGS));
  }

  /** Where the curve first reaches this flux; its whole reach if it never does. */
  double radiusOf(double flux) {
    double inner = 0;
    for (int ring = 0; ring < RINGS; ring++) {
      if (fluxes[ring] >= flux) {
        double rise = fluxes[ring] - inner;
        return step * (ring + (rise > 0 ? Math.max(0, flux - inner) / rise : 0));
      }
      inner = fluxes[ring];
    }
    return step * RINGS;
  }

  private void add(double dx, double dy, float value) {
    double distance = Math.sqrt(dx * dx + dy * dy);
    int nearest = ring(Math.max(0, distance - HALF_DIAGONAL));
    if (nearest == ring(distance + HALF_DIAGONAL)) {
      add(nearest, value, SUBPIXELS * SUBPIXELS);
      return;
    }
    for (int j = 0; j < SUBPIXELS; j++) {
      double y = dy + (j - SUBPIXELS / 2) * (1.0 / SUBPIXELS);
      for (int i = 0; i < SUBPIXELS; i++) {
        double x = dx + (i - SUBPIXELS / 2) * (1.0 / SUBPIXELS);
        add(ring(Math.sqrt(x * x + y * y)), value, 1);
      }
    }
  }

  private int ring(double distance) {
    return Math.min(RINGS, (int) (distance / step));
  }

  private void add(int ring, float value, int samples) {
    areas[ring] += samples;
    if (Float.isNaN(value)) {
      maskedAreas[ring] += samples;
    } else {
      fluxes[ring] += (double) value * samples;
    }
  }
}
