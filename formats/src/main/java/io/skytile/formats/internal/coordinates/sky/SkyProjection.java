package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.fits.Cards;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Maps pixels to ICRS right ascension and declination, and back. Pixel centres are at integers from
 * 0; angles are in degrees. Only StrictMath is used, so every host gives the same digits.
 */
public final class SkyProjection implements WorldMapping {
  private static final long serialVersionUID = 2;

  private final PixelPlane plane;
  private final SphereProjection projection;
  private final Rotation rotation;

  SkyProjection(PixelPlane plane, SphereProjection projection, Rotation rotation) {
    this.plane = plane;
    this.projection = projection;
    this.rotation = rotation;
  }

  /**
   * The header's projection. If it has none that can be followed exactly, {@code whyNot} gets the
   * reason as a phrase, such as "the projection ZPN is not supported".
   */
  public static Optional<SkyProjection> of(Cards header, Consumer<String> whyNot) {
    try {
      return Optional.of(WcsHeader.read(header));
    } catch (UnusableWcsException obstacle) {
      whyNot.accept(String.valueOf(obstacle.getMessage()));
      return Optional.empty();
    }
  }

  /** Right ascension in [0, 360), then declination; NaN for a pixel that lies off the sky. */
  public double[] toSky(double x, double y) {
    return rotation.toSky(projection.toSphere(plane.toPlane(new Point(x, y))));
  }

  @Override
  public String world() {
    return "the sky";
  }

  @Override
  public double[] toWorld(double x, double y) {
    return toSky(x, y);
  }

  @Override
  public double pixelArea(double x, double y) {
    Direction across = toSphere(x + 0.5, y).minus(toSphere(x - 0.5, y));
    Direction up = toSphere(x, y + 0.5).minus(toSphere(x, y - 0.5));
    return Math.toDegrees(Math.toDegrees(across.cross(up).length()));
  }

  private Direction toSphere(double x, double y) {
    return projection.toSphere(plane.toPlane(new Point(x, y))).unit();
  }

  /** The pixel's x and y; NaN for a point that the projection does not show. */
  @Override
  public double[] toPixel(double rightAscension, double declination) {
    Point pixel = plane.toPixel(projection.toPlane(rotation.toNative(rightAscension, declination)));
    return new double[] {pixel.x(), pixel.y()};
  }
}
