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
  private record Field(Frame frame, SkyProjection projection, SkyCircle circle) {}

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
      fields.add(
          new Field(frame, projection, SkyCircle.around(projection, frame.bounds(), margin)));
    }
  }

  Optional<Cut> locate(Row row) {
    double[] direction = row.direction();
    Cut best = null;
    double deepest = Double.NEGATIVE_INFINITY;
    for (Field field : fields) {
      if (field.circle().mayHold(direction, 0)) {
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
