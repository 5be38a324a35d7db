package io.skytile.solvers.internal.match;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.solvers.internal.match.Search.Match;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns one image's matches into rows, with their places on the map or the sky. */
final class MatchRows {
  private final ImageInfo image;
  private final @Nullable Affine map;
  private final @Nullable SkyProjection sky;

  /** Tells {@code notes} if the image has coordinates of a kind that cannot be followed. */
  MatchRows(ImageInfo image, Consumer<String> notes) {
    this.image = image;
    Consumer<String> whyNot =
        why -> notes.accept("World coordinates are left empty where " + why + ".");
    Georeference georeference = image.metadata().georeference();
    Cards header = Cards.of(image.metadata().cards());
    map = georeference.transform();
    boolean hasWcs = header.keys().contains("CTYPE1");
    sky = map == null && hasWcs ? SkyProjection.of(image.metadata(), whyNot).orElse(null) : null;
    if (map == null && !(georeference.controlPoints().isEmpty() && georeference.rpc().isEmpty())) {
      whyNot.accept("an image has control points or a camera model, but no geotransform");
    }
  }

  static List<Column> columns(int fileNameSize, String worldUnit) {
    return List.of(
        new Column("file", Kind.TEXT, fileNameSize, ""),
        new Column("image", Kind.INTEGER, 0, ""),
        new Column("x", Kind.PRECISE, 1, "pixel"),
        new Column("y", Kind.PRECISE, 1, "pixel"),
        new Column("world_x", Kind.PRECISE, 8, worldUnit),
        new Column("world_y", Kind.PRECISE, 8, worldUnit),
        new Column("score", Kind.FIXED, 6, ""));
  }

  TableParts.Chunk write(List<Match> matches, TableParts.Writer part) throws IOException {
    return part.write(
        matches.size(),
        (row, out) -> {
          Match match = matches.get(row);
          double[] world = world(match.x(), match.y());
          out.locate(match.x(), match.y());
          out.text(image.file());
          out.number(image.index());
          out.number(match.x());
          out.number(match.y());
          out.number(world[0]);
          out.number(world[1]);
          out.number(match.score());
        });
  }

  private double[] world(double x, double y) {
    if (map != null) {
      return new double[] {map.x(x + 0.5, y + 0.5), map.y(x + 0.5, y + 0.5)};
    }
    return sky != null ? sky.toSky(x, y) : new double[] {Double.NaN, Double.NaN};
  }
}
