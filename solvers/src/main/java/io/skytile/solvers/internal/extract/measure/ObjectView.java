package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.SegmentMap;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.extract.measure.MeasureSettings.Masking;
import org.jspecify.annotations.Nullable;

/** An image as the object being measured sees it, with its neighbours taken out. */
final class ObjectView {
  final Residuals residuals;

  /** The neighbours are replaced, and the local sky is subtracted. */
  final Stamp corrected;

  /** The neighbours are NaN. */
  final Stamp hidden;

  final Apertures apertures;
  private final @Nullable Neighbours neighbours;

  ObjectView(Residuals residuals, MeasurePlan plan, SegmentMap segments) {
    Neighbours masks = plan.masksNeighbours() ? new Neighbours(residuals, plan, segments) : null;
    boolean replaces = plan.measures().masking() != Masking.NONE;
    this.residuals = residuals;
    this.neighbours = masks;
    this.corrected = new Stamp(residuals, masks != null && replaces ? masks::replace : null);
    this.hidden =
        masks == null && !plan.hasLocalSky()
            ? corrected
            : new Stamp(residuals, masks == null ? null : masks::hide);
    this.apertures = new Apertures(residuals, corrected);
  }

  /** Takes the object's number in its catalogue, by which the segments know it. */
  void focus(Shape shape, int number) {
    if (neighbours != null) {
      neighbours.focus(shape, number);
      corrected.forget();
      hidden.forget();
    }
  }

  /** Whether a neighbour or a bad pixel has been replaced for this object. */
  boolean metNeighbours() {
    return neighbours != null && neighbours.metAny();
  }
}
