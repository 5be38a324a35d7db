package io.skytile.formats.internal.coordinates;

import java.io.Serializable;

/** A pixel position, counted as in {@link Affine}, and its place on the map. */
public record ControlPoint(double column, double row, double x, double y, double z)
    implements Serializable {
  ControlPoint shifted(double dx, double dy) {
    return new ControlPoint(column - dx, row - dy, x, y, z);
  }
}
