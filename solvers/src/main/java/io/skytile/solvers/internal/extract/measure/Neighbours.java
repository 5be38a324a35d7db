package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.SegmentMap;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.extract.measure.MeasureSettings.Masking;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Takes other objects' pixels, and bad ones, out of the stamps of the object being measured. */
public final class Neighbours {
  /** In major axes, the widest Gaussian window with room for its centre to move. */
  private static final double WINDOW_REACH = 24;

  private static final int MARGIN = 16;

  private final Residuals residuals;
  private final MeasurePlan plan;
  private final SegmentMap segments;
  private final Stamp opposite;
  private Window zone;
  private int number;
  private long twiceX;
  private long twiceY;
  private boolean metAny;

  Neighbours(Residuals residuals, MeasurePlan plan, SegmentMap segments) {
    this.residuals = residuals;
    this.plan = plan;
    this.segments = segments;
    this.opposite = new Stamp(residuals);
    this.zone = residuals.bounds();
  }

  /**
   * Where an object's neighbours are masked. It is known before any pixel is measured, so each
   * region can be sent just the segments that it needs, and any cut gives the same result.
   */
  public static Window zone(Shape shape, MeasurePlan plan, Window image) {
    PhotometrySettings photometry = plan.photometry();
    double kron =
        Math.max(
            photometry.kronMinimum(),
            Math.max(1, photometry.kronFactor()) * photometry.kronReach());
    double reach = Math.max(photometry.apertureRadius(), shape.a() * Math.max(WINDOW_REACH, kron));
    AdaptiveApertures adaptive = plan.measures().adaptive();
    reach = Math.max(reach, Math.max(adaptive.leastReach(), adaptive.leastMeasure()));
    reach += plan.measures().localSky();
    for (double radius : plan.measures().furtherRadii()) {
      reach = Math.max(reach, radius);
    }
    List<Integer> vignet = plan.vignetShape();
    for (int side : vignet) {
      reach = Math.max(reach, side / 2.0);
    }
    int pixels = (int) (reach + MARGIN);
    Conic centre = shape.conic();
    return new Window((int) centre.x(), (int) centre.y(), 1, 1).grow(pixels, pixels, image);
  }

  void focus(Shape shape, int objectNumber) {
    zone = zone(shape, plan, residuals.bounds());
    number = objectNumber;
    twiceX = Math.round(2 * shape.conic().x());
    twiceY = Math.round(2 * shape.conic().y());
    metAny = false;
  }

  /** Whether {@link #replace} has changed a pixel for this object. */
  boolean metAny() {
    return metAny;
  }

  /** Writes NaN over the other objects in a stamp. */
  void hide(Stamp stamp, Window window) {
    if (window.overlaps(zone)) {
      segments.visit(
          window.intersection(zone),
          (y, left, right, owner) -> {
            if (owner != number) {
              int row = stamp.rowOffset(y);
              Arrays.fill(stamp.values, row + left, row + right, Float.NaN);
            }
          });
    }
  }

  /** Gives those pixels and the bad ones the value that the kind of masking asks for. */
  void replace(Stamp stamp, Window window) throws IOException {
    hide(stamp, window);
    boolean mirrors = plan.measures().masking() == Masking.CORRECT;
    boolean loaded = false;
    for (int y = window.y(); y < window.bottom(); y++) {
      int row = stamp.rowOffset(y);
      for (int x = window.x(); x < window.right(); x++) {
        if (!Float.isNaN(stamp.values[row + x])) {
          continue;
        }
        metAny = true;
        int across = (int) (twiceX - x);
        int down = (int) (twiceY - y);
        boolean known = mirrors && residuals.bounds().contains(across, down);
        if (known && !loaded) {
          loadOpposite(window);
          loaded = true;
        }
        int source = known ? opposite.rowOffset(down) + across : 0;
        known = known && !Float.isNaN(opposite.values[source]);
        stamp.values[row + x] = known ? opposite.values[source] - stamp.pedestal() : 0;
        if (residuals.hasNoiseMap()) {
          stamp.noise[row + x] = known ? opposite.noise[source] : 0;
        }
      }
    }
  }

  private void loadOpposite(Window window) throws IOException {
    Window mirrored =
        new Window(
                (int) (twiceX - window.right() + 1),
                (int) (twiceY - window.bottom() + 1),
                window.width(),
                window.height())
            .intersection(residuals.bounds());
    opposite.forget();
    opposite.cover(mirrored);
    hide(opposite, mirrored);
  }
}
