package io.skytile.solvers.internal.extract;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;

/** Measures objects in a circle and in their Kron ellipses, and completes their flags. */
final class Photometer {
  /** The masked share of an aperture from which SExtractor calls a flux biased. */
  private static final double BIASED_SHARE = 0.1;

  /** Of the 5x5 pixels around a peak, the corner of a flat top holds this many. */
  private static final int FLAT_TOP_PIXELS = 9;

  /** In thresholds. A fainter flat top is only coarse quantisation. */
  private static final double FLAT_TOP_HEIGHT = 100;

  private final Residuals residuals;
  private final PhotometrySettings settings;
  private final double saturation;
  private final Apertures apertures;

  Photometer(Residuals residuals, PhotometrySettings settings, double saturation) {
    this.residuals = residuals;
    this.settings = settings;
    this.saturation = saturation;
    this.apertures = new Apertures(residuals);
  }

  Measurement measure(Detection object) throws IOException {
    Shape shape = object.shape();
    Conic conic = shape.conic();
    // The widest aperture comes first, so that the others find their pixels loaded.
    double kronRadius =
        Math.max(
            settings.kronMinimum(),
            settings.kronFactor() * apertures.firstMoment(conic, settings.kronReach()));
    ApertureSum kron = apertures.sum(conic, kronRadius, 1);
    ApertureSum circle =
        apertures.sum(
            Conic.unitCircle(conic.x(), conic.y()),
            settings.apertureRadius(),
            settings.subpixels());

    int flags = object.flags();
    flags |= kron.maskedArea() > BIASED_SHARE * kron.area() ? Flags.BIASED : 0;
    flags |= isSaturated(shape) ? Flags.SATURATED : 0;
    flags |= shape.atEdge() ? Flags.AT_EDGE : 0;
    flags |= isIncomplete(kron) || isIncomplete(circle) ? Flags.APERTURE_INCOMPLETE : 0;
    return new Measurement(
        shape,
        circle.correctedFlux(),
        circle.error(settings.gain()),
        kronRadius,
        kron.correctedFlux(),
        kron.error(settings.gain()),
        flags);
  }

  private static boolean isIncomplete(ApertureSum sum) {
    return sum.clipped() || sum.maskedArea() > 0;
  }

  /** A flat top counts too, since many headers give no level or a wrong one. */
  private boolean isSaturated(Shape shape) throws IOException {
    Window around = new Window(shape.peakX(), shape.peakY(), 1, 1).grow(2, 2, residuals.bounds());
    Raster raw = residuals.pixels().peek(around);
    float top = raw.get(shape.peakX(), shape.peakY());
    if (top >= saturation) {
      return true;
    }
    if (shape.peak() < FLAT_TOP_HEIGHT * shape.threshold()) {
      return false;
    }
    int equal = 0;
    for (int y = around.y(); y < around.bottom(); y++) {
      for (int x = around.x(); x < around.right(); x++) {
        equal += raw.get(x, y) == top ? 1 : 0;
      }
    }
    return equal >= FLAT_TOP_PIXELS;
  }
}
