package io.skytile.solvers.internal.stamps;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.solvers.internal.stamps.Catalog.Row;
import io.skytile.tiling.TileSize;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the frame in which a sky position lies furthest from an edge. */
final class SkyLocator {
  private static final double ROOM_FOR_DISTORTION = 1.1;
  private static final double WIDEST_CIRCLE = Math.toRadians(30);

  /** A circle on the sky around a frame, which spares most rows its projection. */
  private record Field(Frame frame, SkyProjection projection, double[] centre, double cosRadius) {}

  private final List<Field> fields = new ArrayList<>();

  SkyLocator(List<Frame> frames, TileSize size) throws BadInputException {
    int margin = Math.max(size.width(), size.height());
    for (Frame frame : frames) {
      SkyProjection projection = frame.projection();
      if (projection == null) {
        throw new BadInputException(
            frame.name(),
            "sky positions cannot be placed on HDU "
                + frame.hdu()
                + ", as "
                + frame.whyNoProjection(),
            "Give a catalogue with pixel positions.");
      }
      double[] centre = direction(projection, frame.width() / 2.0, frame.height() / 2.0);
      fields.add(
          new Field(frame, projection, centre, cosRadius(frame, projection, centre, margin)));
    }
  }

  /** NaN where no circle will do: the frame is wide, or reaches off the sky. */
  private static double cosRadius(
      Frame frame, SkyProjection projection, double[] centre, int margin) {
    double least = 1;
    for (int x : new int[] {-margin, frame.width() / 2, frame.width() + margin}) {
      for (int y : new int[] {-margin, frame.height() / 2, frame.height() + margin}) {
        least = Math.min(least, Angles.cosineBetween(centre, direction(projection, x, y)));
      }
    }
    double radius = ROOM_FOR_DISTORTION * Math.acos(least);
    return radius < WIDEST_CIRCLE ? Math.nextDown(Math.cos(radius)) : Double.NaN;
  }

  private static double[] direction(SkyProjection projection, double x, double y) {
    double[] sky = projection.toSky(x, y);
    return Angles.direction(sky[0], sky[1]);
  }

  Optional<Cut> locate(Row row) {
    double[] direction = row.direction();
    Cut best = null;
    double deepest = Double.NEGATIVE_INFINITY;
    for (Field field : fields) {
      if (Double.isNaN(field.cosRadius())
          || Angles.cosineBetween(direction, field.centre()) >= field.cosRadius()) {
        double[] pixel = field.projection().toPixel(row.ra(), row.dec());
        double depth = field.frame().depth(pixel[0], pixel[1]);
        if (depth > deepest) {
          deepest = depth;
          best = new Cut(row.number(), field.frame(), pixel[0], pixel[1]);
        }
      }
    }
    return Optional.ofNullable(best);
  }
}
