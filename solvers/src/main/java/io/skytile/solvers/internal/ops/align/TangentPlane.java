package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.extract.Star;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The plane that touches the sky at one point, with x to the east. All is in degrees. */
record TangentPlane(double ra, double dec) implements Serializable {
  /** At the mean direction of some stars, whose x and y are right ascension and declination. */
  static TangentPlane amid(List<Star> stars) {
    TangentPlane first = new TangentPlane(stars.get(0).x(), stars.get(0).y());
    double[] sum = new double[3];
    for (Star star : stars) {
      double[] direction = first.direction(star.x(), star.y());
      Arrays.setAll(sum, i -> sum[i] + direction[i]);
    }
    return first.towards(sum[0], sum[1], sum[2]);
  }

  /** The TAN projection. */
  double[] gnomonic(double alpha, double delta) {
    double[] to = direction(alpha, delta);
    return new double[] {Math.toDegrees(to[0] / to[2]), Math.toDegrees(to[1] / to[2])};
  }

  /** A projection that keeps the shape of every small pattern, however far out it lies. */
  double[] stereographic(double alpha, double delta) {
    double[] to = direction(alpha, delta);
    double depth = Math.max(Double.MIN_NORMAL, (1 + to[2]) / 2);
    return new double[] {Math.toDegrees(to[0] / depth), Math.toDegrees(to[1] / depth)};
  }

  /** The plane that touches the sky at a point of the TAN projection. */
  TangentPlane movedTo(double[] place) {
    return towards(Math.toRadians(place[0]), Math.toRadians(place[1]), 1);
  }

  private TangentPlane towards(double east, double north, double out) {
    double along = out * cos(dec) - north * sin(dec);
    double alpha = ra + Math.toDegrees(StrictMath.atan2(east, along));
    double height = out * sin(dec) + north * cos(dec);
    return new TangentPlane(
        alpha - 360 * Math.floor(alpha / 360),
        Math.toDegrees(StrictMath.atan2(height, StrictMath.hypot(east, along))));
  }

  /** A unit vector: east, north, and out along the line of sight. */
  private double[] direction(double alpha, double delta) {
    double along = cos(delta) * cos(alpha - ra);
    return new double[] {
      cos(delta) * sin(alpha - ra),
      sin(delta) * cos(dec) - along * sin(dec),
      sin(delta) * sin(dec) + along * cos(dec)
    };
  }

  private static double sin(double degrees) {
    return StrictMath.sin(Math.toRadians(degrees));
  }

  private static double cos(double degrees) {
    return StrictMath.cos(Math.toRadians(degrees));
  }
}
