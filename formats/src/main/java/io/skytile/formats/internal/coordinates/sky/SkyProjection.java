package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Metadata;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Maps pixels to ICRS right ascension and declination, and back. Pixel centres are at integers from
 * 0; angles are in degrees. Only StrictMath is used, so every host gives the same digits.
 */
public final class SkyProjection implements WorldMapping {
  /** The {@link #world} of all that have one. */
  public static final String WORLD = "the sky";

  private static final long serialVersionUID = 3;

  private final PixelPlane plane;
  private final SphereProjection projection;
  private final Rotation rotation;

  /** Null if the header's coordinates need no conversion. */
  private final @Nullable ReferenceFrame frame;

  SkyProjection(
      PixelPlane plane,
      SphereProjection projection,
      Rotation rotation,
      @Nullable ReferenceFrame frame) {
    this.frame = frame;
    this.plane = plane;
    this.projection = projection;
    this.rotation = rotation;
  }

  /**
   * The image's projection. If it has none that can be followed exactly, {@code whyNot} gets the
   * reason as a phrase, such as "the projection HPX is not supported".
   */
  public static Optional<SkyProjection> of(Metadata image, Consumer<String> whyNot) {
    return of(Cards.of(image.cards()), image.items(), whyNot);
  }

  /** The same for cards that belong to no image, and so have no look-up tables. */
  public static Optional<SkyProjection> of(Cards header, Consumer<String> whyNot) {
    return of(header, Map.of(), whyNot);
  }

  private static Optional<SkyProjection> of(
      Cards header, Map<String, String> items, Consumer<String> whyNot) {
    try {
      return Optional.of(WcsHeader.read(header, items));
    } catch (UnusableWcsException obstacle) {
      whyNot.accept(String.valueOf(obstacle.getMessage()));
      return Optional.empty();
    }
  }

  /** Right ascension in [0, 360), then declination; NaN for a pixel that lies off the sky. */
  public double[] toSky(double x, double y) {
    double[] own = rotation.toSky(projection.toSphere(plane.toPlane(new Point(x, y))));
    return frame == null ? own : frame.toIcrs(own);
  }

  @Override
  public String world() {
    return WORLD;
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
    double[] own =
        frame == null
            ? new double[] {rightAscension, declination}
            : frame.fromIcrs(rightAscension, declination);
    Point pixel = plane.toPixel(projection.toPlane(rotation.toNative(own[0], own[1])));
    return new double[] {pixel.x(), pixel.y()};
  }
}
