package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.Segment;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.tiling.Window;
import java.io.IOException;

/** Sums the pixels that detection gave an object, on another image than it was detected on. */
final class OwnLight {
  private final Residuals residuals;
  private final Stamp stamp;
  private float leastRms;

  OwnLight(Residuals residuals) {
    this.residuals = residuals;
    this.stamp = new Stamp(residuals);
  }

  /** The object's shape with this image's flux and peak. Bad pixels count as 0. */
  Shape measure(Detection object) throws IOException {
    Shape shape = object.shape();
    double flux = 0;
    float peak = Float.NaN;
    int peakX = shape.peakX();
    int peakY = shape.peakY();
    leastRms = Float.POSITIVE_INFINITY;
    for (Segment segment : object.segment().withAbsorbed()) {
      boolean own = segment == object.segment();
      for (int run = 0; run < segment.size(); run++) {
        int y = segment.y(run);
        stamp.cover(
            segment.box().area() <= Stamp.MAX_PIXELS
                ? segment.box()
                : Window.between(segment.left(run), y, segment.right(run), y + 1));
        int row = stamp.rowOffset(y);
        for (int x = segment.left(run); x < segment.right(run); x++) {
          float value = stamp.values[row + x];
          if (Float.isNaN(value)) {
            continue;
          }
          flux += value;
          leastRms = Math.min(leastRms, stamp.rms(row + x));
          if (own && !(value <= peak)) {
            peak = value;
            peakX = x;
            peakY = y;
          }
        }
      }
    }
    return shape.withLight(flux, Float.isNaN(peak) ? 0 : peak, peakX, peakY);
  }

  /** The least noise among the pixels of the last object. */
  float leastRms() {
    return Float.isFinite(leastRms) ? leastRms : residuals.rms();
  }
}
