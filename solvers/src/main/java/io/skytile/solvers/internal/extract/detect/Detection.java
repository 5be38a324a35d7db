package io.skytile.solvers.internal.extract.detect;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The summary of an object: all that cleaning and photometry need, and no pixel's value.
 *
 * @param lastPixel where the object's component ends, row in the high half; it orders catalogues
 * @param margin see {@link CleanMargin}
 * @param kept null unless the settings need segments
 */
public record Detection(
    Shape shape, long lastPixel, float margin, int flags, @Nullable Segment kept)
    implements Serializable {
  public int lastRow() {
    return (int) (lastPixel >> Integer.SIZE);
  }

  public Segment segment() {
    return Objects.requireNonNull(kept);
  }

  /** With the flux, the area and the edge of an object that cleaning removed from its wings. */
  Detection absorbing(Detection victim) {
    Shape other = victim.shape();
    Shape sum =
        new Shape(
            shape.conic(),
            shape.a(),
            shape.b(),
            shape.area() + other.area(),
            shape.filteredFlux(),
            shape.flux() + other.flux(),
            shape.threshold(),
            shape.sizeCorrection(),
            shape.filteredPeak(),
            shape.peak(),
            shape.peakX(),
            shape.peakY(),
            shape.summitX(),
            shape.summitY(),
            shape.atEdge() || other.atEdge());
    return new Detection(
        sum, lastPixel, margin, flags, kept == null ? null : kept.absorbing(victim.segment()));
  }
}
