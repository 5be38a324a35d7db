package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.coordinates.MapTransform;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** Chooses the grid for scenes on a map, as gdalwarp does: north up, around all, at the finest. */
final class MapLayout {
  /** A grid is absurd if it exceeds both this many pixels and so many times its inputs. */
  private static final double SMALL_PIXELS = 0x1p31;

  private static final double MOST_EMPTINESS = 20;

  /** The extent and the pixel size that suit one scene. */
  private record Wish(Extent extent, double pixelWidth, double pixelHeight) {}

  private final GridRequest request;
  private final List<String> files;
  private final List<MapGrid> scenes;
  private final MapSystem system;

  MapLayout(GridRequest request, List<String> files, List<MapGrid> scenes) {
    this.request = request;
    this.files = files;
    this.scenes = scenes;
    this.system = Objects.requireNonNullElse(request.system(), scenes.get(0).system());
  }

  MapGrid grid() throws BadInputException {
    List<Wish> wishes = new ArrayList<>();
    for (int i = 0; i < scenes.size(); i++) {
      wishes.add(wish(files.get(i), scenes.get(i)));
    }
    Extent extent = Objects.requireNonNullElseGet(request.bounds(), () -> union(wishes));
    double finestWidth = wishes.stream().mapToDouble(Wish::pixelWidth).min().orElseThrow();
    double finestHeight = wishes.stream().mapToDouble(Wish::pixelHeight).min().orElseThrow();
    List<Double> asked = request.resolution();
    double pixelWidth = asked.isEmpty() ? finestWidth : asked.get(0);
    double pixelHeight = asked.isEmpty() ? finestHeight : asked.get(1);
    TileSize size = request.size();
    double width = size != null ? size.width() : Math.floor(extent.width() / pixelWidth + 0.5);
    double height = size != null ? size.height() : Math.floor(extent.height() / pixelHeight + 0.5);
    double given = scenes.stream().mapToDouble(scene -> scene.bounds().area()).sum();
    double finer = finestWidth * finestHeight / (pixelWidth * pixelHeight);
    double most = Math.max(SMALL_PIXELS, MOST_EMPTINESS * given * finer);
    Window bounds = request.checked(width, height, most, suspect(wishes));
    if (size != null || (asked.isEmpty() && request.bounds() != null)) {
      pixelWidth = extent.width() / bounds.width();
      pixelHeight = extent.height() / bounds.height();
    }
    Affine affine = new Affine(extent.minX(), pixelWidth, 0, extent.maxY(), 0, -pixelHeight);
    return MapGrid.of(bounds, affine, system);
  }

  /** Scenes on both sides of the antimeridian are joined across it, if that halves the width. */
  private Extent union(List<Wish> wishes) {
    Extent plain = Extent.EMPTY;
    Extent joined = Extent.EMPTY;
    for (Wish wish : wishes) {
      Extent own = wish.extent();
      double turn = own.middleX() < 0 ? system.period() : 0;
      plain = plain.with(own);
      joined =
          joined.with(new Extent(own.minX() + turn, own.minY(), own.maxX() + turn, own.maxY()));
    }
    return joined.width() < plain.width() / 2 ? joined : plain;
  }

  /** A wrong pixel size is the likelier fault where sizes differ a hundredfold. */
  private String suspect(List<Wish> wishes) {
    DoubleSummaryStatistics sizes =
        wishes.stream().mapToDouble(Wish::pixelWidth).summaryStatistics();
    boolean bySize = sizes.getMax() > 100 * sizes.getMin();
    List<double[]> places = new ArrayList<>();
    for (Wish wish : wishes) {
      places.add(
          bySize
              ? new double[] {Math.log(wish.pixelWidth())}
              : new double[] {wish.extent().middleX(), wish.extent().middleY()});
    }
    return files.get(GridRequest.outlier(places));
  }

  private Wish wish(String file, MapGrid scene) throws BadInputException {
    Window size = scene.bounds();
    Overlay.requireRelated(file, scene, MapGrid.of(size, new Affine(0, 1, 0, 0, 0, -1), system));
    Affine own = scene.georeference().transform();
    if (own != null && own.isNorthUp() && scene.system().isSame(system)) {
      Extent extent =
          new Extent(own.x0(), own.y(0, size.height()), own.x(size.width(), 0), own.y0());
      return new Wish(extent, own.xPerColumn(), -own.yPerRow());
    }
    MapTransform transform = new MapTransform(scene.system(), system);
    PixelMap wrapped =
        (x, y) -> {
          double[] place = scene.toMap(x, y);
          return transform.apply(place[0], place[1]);
        };
    double[] middle = wrapped.apply((size.width() - 1) / 2.0, (size.height() - 1) / 2.0);
    double[] poles = poles(scene);
    double near = poles.length > 0 || Double.isNaN(middle[0]) ? 0 : middle[0];
    PixelMap map =
        (x, y) -> {
          double[] place = wrapped.apply(x, y);
          return new double[] {MapSystem.nearest(place[0], near, system.period()), place[1]};
        };
    Extent extent = extent(size, map);
    if (extent.isEmpty() || !(extent.width() * extent.height() > 0)) {
      throw new BadInputException(
          file, "it has no place in " + system.name(), "Choose a system that suits its region.");
    }
    for (double latitude : poles) {
      extent = extent.with(-180, latitude).with(180, latitude);
    }
    double[] first = map.apply(-0.5, -0.5);
    double[] last = map.apply(size.width() - 0.5, size.height() - 0.5);
    double diagonal = StrictMath.hypot(last[0] - first[0], last[1] - first[1]);
    double whole = StrictMath.hypot(extent.width(), extent.height());
    // Opposite corners of a map of the world may be nearly one place.
    double pixel =
        (diagonal > whole / 100 ? diagonal : whole) / Math.hypot(size.width(), size.height());
    double columns = Math.max(1, Math.floor(extent.width() / pixel + 0.5));
    double rows = Math.max(1, Math.floor(extent.height() / pixel + 0.5));
    double width = pixel;
    double height = pixel;
    if (system.isGeographic()) {
      // Rounding must not carry the grid past the edge of the globe.
      width = extent.maxX() <= 180 ? Math.min(pixel, (180 - extent.minX()) / columns) : pixel;
      height = Math.min(pixel, (extent.maxY() + 90) / rows);
    }
    double right = extent.minX() + columns * width;
    double bottom = extent.maxY() - rows * height;
    return new Wish(new Extent(extent.minX(), bottom, right, extent.maxY()), width, height);
  }

  /** Of the outline, or of points all over the scene if that folds or leaves the projection. */
  private static Extent extent(Window size, PixelMap map) {
    int steps =
        Math.max(20, Math.min(100, (int) (Math.min(size.width(), size.height()) / 50.0 + 0.5)));
    Outline outline = new Outline(size, steps, map);
    Extent extent = outline.extent();
    double[] middle = map.apply((size.width() - 1) / 2.0, (size.height() - 1) / 2.0);
    if (outline.isWhole() && extent.with(middle[0], middle[1]).equals(extent)) {
      return extent;
    }
    for (int row = 0; row <= steps; row++) {
      for (int column = 0; column <= steps; column++) {
        double[] place =
            map.apply(
                (double) column * size.width() / steps - 0.5,
                (double) row * size.height() / steps - 0.5);
        extent = extent.with(place[0], place[1]);
      }
    }
    return extent;
  }

  /** The latitudes of the poles that lie within a scene, if the output is in degrees. */
  private double[] poles(MapGrid scene) {
    if (!system.isGeographic() || scene.system().period() > 0) {
      return new double[0];
    }
    PixelMap toScene = MapGrid.of(scene.bounds(), new Affine(0, 1, 0, 0, 0, 1), system).to(scene);
    return DoubleStream.of(-90, 90)
        .filter(
            latitude -> {
              double[] place = toScene.apply(-0.5, latitude * (1 - 1e-9) - 0.5);
              return Double.isFinite(place[0] + place[1])
                  && scene.bounds().contains((int) Math.rint(place[0]), (int) Math.rint(place[1]));
            })
        .toArray();
  }
}
