package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.coordinates.MapTransform;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.tiling.Window;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Pixels on a map.
 *
 * @param points the fit to the control points, where there is no geotransform
 */
public record MapGrid(
    Window bounds, Georeference georeference, MapSystem system, @Nullable ControlFit points)
    implements Grid {
  static MapGrid of(ImageInfo image) throws BadInputException {
    Georeference place = image.metadata().georeference();
    try {
      MapSystem system = MapSystem.of(place.crs());
      Affine affine = place.transform();
      if (affine != null && !(Math.abs(determinant(affine)) > 0)) {
        throw new IllegalArgumentException("its geotransform gives pixels no area");
      }
      ControlFit fit =
          affine == null ? new ControlFit(place.controlPoints(), system.period()) : null;
      return new MapGrid(image.bounds(), place, system, fit);
    } catch (IllegalArgumentException unusable) {
      throw new BadInputException(
          image.file(), String.valueOf(unusable.getMessage()), "Correct its georeferencing.");
    }
  }

  static MapGrid of(Window bounds, Affine affine, MapSystem system) {
    Georeference place = new Georeference(affine, List.of(), system.crs(), List.of());
    return new MapGrid(bounds, place, system, null);
  }

  @Override
  public Metadata describe(Metadata other) {
    return other.withGeoreference(georeference);
  }

  private static double determinant(Affine a) {
    return a.xPerColumn() * a.yPerRow() - a.xPerRow() * a.yPerColumn();
  }

  /** The map coordinates of a position whose pixel centres are at integers. */
  double[] toMap(double x, double y) {
    Affine affine = georeference.transform();
    return affine == null
        ? Objects.requireNonNull(points).toMap(x + 0.5, y + 0.5)
        : new double[] {affine.x(x + 0.5, y + 0.5), affine.y(x + 0.5, y + 0.5)};
  }

  double[] centre() {
    return toMap((bounds.width() - 1) / 2.0, (bounds.height() - 1) / 2.0);
  }

  private double[] toPixel(double east, double north) {
    Affine a = georeference.transform();
    if (a == null) {
      double[] corner = Objects.requireNonNull(points).toPixel(east, north);
      return new double[] {corner[0] - 0.5, corner[1] - 0.5};
    }
    double dx = east - a.x0();
    double dy = north - a.y0();
    return new double[] {
      (dx * a.yPerRow() - dy * a.xPerRow()) / determinant(a) - 0.5,
      (dy * a.xPerColumn() - dx * a.yPerColumn()) / determinant(a) - 0.5
    };
  }

  /** Of the eastings that a place has on a map that goes round the globe, the nearest counts. */
  PixelMap to(MapGrid other) {
    MapTransform transform = new MapTransform(system, other.system);
    double middle = other.centre()[0];
    return (x, y) -> {
      double[] own = toMap(x, y);
      double[] place = transform.apply(own[0], own[1]);
      return other.toPixel(MapSystem.nearest(place[0], middle, other.system.period()), place[1]);
    };
  }
}
