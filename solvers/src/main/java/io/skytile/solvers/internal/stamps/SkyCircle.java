package io.skytile.solvers.internal.stamps;

import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.tiling.Window;

/** A circle on the sky around a frame, which spares most rows of a catalogue its projection. */
public final class SkyCircle {
  private static final double ROOM_FOR_DISTORTION = 1.1;
  private static final double WIDEST = Math.toRadians(30);

  /** Cosines cannot tell smaller angles apart. */
  private static final double NARROWEST = 1e-6;

  private final double[] centre;

  /** NaN where no circle will do: the frame is wide, or reaches off the sky. */
  private final double cosRadius;

  private SkyCircle(double[] centre, double cosRadius) {
    this.centre = centre;
    this.cosRadius = cosRadius;
  }

  /** Takes a margin in pixels, which the circle also holds. */
  public static SkyCircle around(SkyProjection projection, Window frame, int margin) {
    double[] centre = direction(projection, frame.width() / 2.0, frame.height() / 2.0);
    double least = 1;
    for (int x : new int[] {-margin, frame.width() / 2, frame.width() + margin}) {
      for (int y : new int[] {-margin, frame.height() / 2, frame.height() + margin}) {
        least = Math.min(least, Angles.cosineBetween(centre, direction(projection, x, y)));
      }
    }
    double radius = Math.max(NARROWEST, ROOM_FOR_DISTORTION * Math.acos(least));
    return new SkyCircle(centre, radius < WIDEST ? Math.nextDown(Math.cos(radius)) : Double.NaN);
  }

  /** The unit vector towards a position in degrees. */
  public static double[] direction(double ra, double dec) {
    return Angles.direction(ra, dec);
  }

  private static double[] direction(SkyProjection projection, double x, double y) {
    double[] sky = projection.toSky(x, y);
    return direction(sky[0], sky[1]);
  }

  /** Whether the unit vector that begins at {@code at} can lie on the frame. */
  public boolean mayHold(double[] directions, int at) {
    double cosine =
        centre[0] * directions[at]
            + centre[1] * directions[at + 1]
            + centre[2] * directions[at + 2];
    return Double.isNaN(cosRadius) || cosine >= cosRadius;
  }
}
