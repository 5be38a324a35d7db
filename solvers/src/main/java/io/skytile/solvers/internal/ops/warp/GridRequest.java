package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of the output grid. The inputs decide the rest.
 *
 * @param like the whole grid; nothing else is then given
 * @param onSky whether the user has asked for the sky
 * @param resolution a pixel's width and height, or none: in map units, or arcseconds on the sky
 * @param centre right ascension and declination in degrees, or none
 */
public record GridRequest(
    @Nullable Grid like,
    @Nullable MapSystem system,
    boolean onSky,
    List<Double> resolution,
    @Nullable Extent bounds,
    List<Double> centre,
    @Nullable TileSize size)
    implements Serializable {
  public static GridRequest like(Grid grid) {
    return new GridRequest(grid, null, false, List.of(), null, List.of(), null);
  }

  /** The grid for some images and their own grids. Refuses images that cannot share one. */
  public Grid layOut(List<ImageInfo> images, List<Grid> grids) throws BadInputException {
    List<String> files = images.stream().map(ImageInfo::file).toList();
    Grid first = like == null ? grids.get(0) : like;
    for (int i = 0; i < grids.size(); i++) {
      if (!(first instanceof MapGrid && grids.get(i) instanceof MapGrid)) {
        Overlay.requireRelated(files.get(i), grids.get(i), first);
      }
    }
    if (like != null) {
      return like;
    }
    if (first instanceof SkyGrid) {
      if (system != null || bounds != null) {
        throw new BadInputException(
            files.get(0),
            "it lies on the sky, and --crs and --bounds are for maps",
            "Use --like, or --center, --size and --resolution.");
      }
      return new SkyLayout(this, files, grids.stream().map(SkyGrid.class::cast).toList()).grid();
    }
    if (onSky || !centre.isEmpty()) {
      throw new BadInputException(
          files.get(0),
          "it lies on a map, and the grid is for the sky",
          "Use --crs with an EPSG code, and --bounds.");
    }
    return new MapLayout(this, files, grids.stream().map(MapGrid.class::cast).toList()).grid();
  }

  /**
   * The bounds of an output, unless that is absurdly large.
   *
   * @param mostPixels the most that the inputs can account for
   * @param suspect the input that is most likely wrong
   */
  Window checked(double width, double height, double mostPixels, String suspect)
      throws BadInputException {
    boolean chosen = size != null || bounds != null;
    if (Math.max(width, height) <= ImageInfo.MAX_SIDE / 64.0
        && width * height <= (chosen ? 0x1p40 : Math.min(0x1p40, mostPixels))) {
      return new Window(0, 0, Math.max(1, (int) width), Math.max(1, (int) height));
    }
    throw new BadInputException(
        suspect,
        String.format(Locale.ROOT, "with it the grid would have %.0f x %.0f pixels", width, height),
        "Check its coordinates and --resolution, leave it out, or name the grid that you want.");
  }

  /** The position of the input whose median distance from the others is the largest. */
  static int outlier(List<double[]> places) {
    int count = places.size();
    int sampled = Math.min(count, 15);
    int worst = 0;
    float most = -1;
    for (int i = 0; i < count; i++) {
      float[] distances = new float[sampled];
      for (int other = 0; other < sampled; other++) {
        double[] there = places.get((int) ((long) other * count / sampled));
        for (int axis = 0; axis < there.length; axis++) {
          distances[other] += (float) Math.abs(places.get(i)[axis] - there[axis]);
        }
      }
      float usual = Selection.median(distances, sampled);
      if (!(usual < most)) {
        most = Float.isNaN(usual) ? Float.MAX_VALUE : usual;
        worst = i;
      }
    }
    return worst;
  }
}
