package io.skytile.formats.internal.wcs;

import io.skytile.formats.internal.fits.Cards;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Maps pixels to J2000 right ascension and declination, and back, for an undistorted TAN
 * projection. Pixel centres are at integers from 0; angles are in degrees.
 */
public final class SkyProjection implements Serializable {
  private static final long serialVersionUID = 1;

  private final double originX;
  private final double originY;

  /** From a pixel offset to radians east and north on the tangent plane, row by row. */
  private final double[] matrix;

  private final double alpha;
  private final double sinDelta;
  private final double cosDelta;

  SkyProjection(double originX, double originY, double[] matrix, double alpha, double delta) {
    this.originX = originX;
    this.originY = originY;
    this.matrix = matrix;
    this.alpha = alpha;
    this.sinDelta = StrictMath.sin(Math.toRadians(delta));
    this.cosDelta = StrictMath.cos(Math.toRadians(delta));
  }

  /**
   * The header's projection. If it has none that can be followed exactly, {@code whyNot} gets the
   * reason as a phrase, such as "the projection ZPN is not supported".
   */
  public static Optional<SkyProjection> of(Cards header, Consumer<String> whyNot) {
    WcsHeader wcs = new WcsHeader(header);
    Optional<String> obstacle = wcs.obstacle();
    obstacle.ifPresent(whyNot);
    return obstacle.isPresent() ? Optional.empty() : Optional.of(wcs.projection());
  }

  /** Right ascension in [0, 360), then declination. */
  public double[] toSky(double x, double y) {
    double east = matrix[0] * (x - originX) + matrix[1] * (y - originY);
    double north = matrix[2] * (x - originX) + matrix[3] * (y - originY);
    double towards = cosDelta - north * sinDelta;
    double up = sinDelta + north * cosDelta;
    double rightAscension = alpha + Math.toDegrees(StrictMath.atan2(east, towards));
    return new double[] {
      rightAscension - 360 * Math.floor(rightAscension / 360),
      Math.toDegrees(StrictMath.atan2(up, Math.sqrt(east * east + towards * towards)))
    };
  }

  /** The pixel's x and y; NaN for a point on the far half of the sky. */
  public double[] toPixel(double rightAscension, double declination) {
    double sin = StrictMath.sin(Math.toRadians(declination));
    double cos = StrictMath.cos(Math.toRadians(declination));
    double turn = Math.toRadians(rightAscension - alpha);
    double depth = sinDelta * sin + cosDelta * cos * StrictMath.cos(turn);
    if (!(depth > 0)) {
      return new double[] {Double.NaN, Double.NaN};
    }
    double east = cos * StrictMath.sin(turn) / depth;
    double north = (cosDelta * sin - sinDelta * cos * StrictMath.cos(turn)) / depth;
    double determinant = matrix[0] * matrix[3] - matrix[1] * matrix[2];
    return new double[] {
      originX + (matrix[3] * east - matrix[1] * north) / determinant,
      originY + (matrix[0] * north - matrix[2] * east) / determinant
    };
  }
}
