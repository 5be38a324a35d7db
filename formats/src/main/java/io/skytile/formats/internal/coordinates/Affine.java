package io.skytile.formats.internal.coordinates;

import java.io.Serializable;
import java.util.List;

/**
 * Pixel to map coordinates, in the order of GDAL's geotransform. (0, 0) is the outer corner of the
 * first pixel, whose centre is (0.5, 0.5).
 */
public record Affine(
    double x0, double xPerColumn, double xPerRow, double y0, double yPerColumn, double yPerRow)
    implements Serializable {
  public double x(double column, double row) {
    return x0 + column * xPerColumn + row * xPerRow;
  }

  public double y(double column, double row) {
    return y0 + column * yPerColumn + row * yPerRow;
  }

  /** The same map with its origin at (dx, dy). */
  public Affine shifted(double dx, double dy) {
    return new Affine(x(dx, dy), xPerColumn, xPerRow, y(dx, dy), yPerColumn, yPerRow);
  }

  public boolean isNorthUp() {
    return xPerRow == 0 && yPerColumn == 0 && xPerColumn > 0 && yPerRow < 0;
  }

  /** The shorter side of a pixel, in map units. */
  public double pixelSize() {
    return Math.min(Math.hypot(xPerColumn, yPerColumn), Math.hypot(xPerRow, yPerRow));
  }

  /** All six numbers, in order. */
  public List<Double> coefficients() {
    return List.of(x0, xPerColumn, xPerRow, y0, yPerColumn, yPerRow);
  }
}
