package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The source that {@link Subtraction} gives. It also lists the candidates. */
public final class Difference extends ComputedImage {
  /**
   * The squares around a candidate, row by row, with NaN where nothing is known. Science and
   * reference are without their skies, and all are in the science's units.
   */
  public record Cutouts(float[] science, float[] reference, float[] difference) {}

  private final Layers layers;
  private final Subtraction.Surveyed surveyed;
  private final double threshold;
  private final Strips difference;
  private final Strips scores;
  private final RasterBuffer buffer = new RasterBuffer();

  Difference(
      ImageInfo info,
      Map<String, ImageInfo> planes,
      ImageSource paired,
      Subtraction.Surveyed surveyed,
      double threshold) {
    super(info);
    this.layers = Layers.of(paired, surveyed.skies(), surveyed.kept());
    this.surveyed = surveyed;
    this.threshold = threshold;
    this.difference = layers.difference(surveyed.solution().matching());
    this.scores = layers.scores(surveyed.solution(), difference);
    keeping(
        Map.of(
            Planes.WEIGHT,
            weightPlane(Objects.requireNonNull(planes.get(Planes.WEIGHT))),
            Planes.SCORE,
            scorePlane(Objects.requireNonNull(planes.get(Planes.SCORE)))));
  }

  @Override
  public TileSize tileSize() {
    return new TileSize(info().width(), Strips.HEIGHT);
  }

  @Override
  protected TileValues compute(Window window) throws IOException {
    return new TileValues.Floats(read(difference, Matching.DIFFERENCE, window, buffer));
  }

  private static Raster read(Strips strips, int plane, Window window, RasterBuffer into)
      throws IOException {
    Raster tile = into.raster(window, 1);
    strips.read(plane, window, tile.samples(), 0);
    return tile;
  }

  private ImageSource weightPlane(ImageInfo info) {
    RasterBuffer own = new RasterBuffer();
    return new ComputedImage(info) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        return new TileValues.Floats(Difference.read(difference, Matching.WEIGHT, window, own));
      }
    };
  }

  private ImageSource scorePlane(ImageInfo info) {
    RasterBuffer own = new RasterBuffer();
    return new ComputedImage(info) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        Raster tile = Difference.read(scores, Matching.SCORE, window, own);
        float[] values = tile.samples();
        float middle = surveyed.scores().median();
        float deviation = surveyed.scores().deviation();
        int count = (int) window.area();
        for (int i = 0; i < count; i++) {
          values[i] = (values[i] - middle) / deviation;
        }
        return new TileValues.Floats(tile);
      }
    };
  }

  /** The candidates whose peaks lie in some full-width rows, in raster order. */
  public List<Candidate> candidates(Window rows) throws IOException {
    return new CandidateFinder(layers, scores, surveyed.solution(), surveyed.scores())
        .find(rows, threshold);
  }

  public Cutouts cutouts(Candidate candidate, int radius) throws IOException {
    int side = 2 * radius + 1;
    Cutouts out =
        new Cutouts(new float[side * side], new float[side * side], new float[side * side]);
    List.of(out.science(), out.reference(), out.difference())
        .forEach(cut -> Arrays.fill(cut, Float.NaN));
    int column = (int) Math.rint(candidate.x());
    int row = (int) Math.rint(candidate.y());
    Window near = Peaks.around(column, row, radius, info().bounds());
    float ratio = (float) surveyed.solution().fluxRatio();
    for (int y = near.y(); y < near.bottom(); y++) {
      float[] scienceSky = layers.science().sky(y, near.x(), near.right());
      float[] referenceSky = layers.reference().sky(y, near.x(), near.right());
      for (int x = near.x(); x < near.right(); x++) {
        int at = (y - row + radius) * side + x - column + radius;
        out.science()[at] = layers.science().pixels(y)[x] - scienceSky[x];
        out.reference()[at] = ratio * (layers.reference().pixels(y)[x] - referenceSky[x]);
        out.difference()[at] = difference.row(Matching.DIFFERENCE, y)[x];
      }
    }
    return out;
  }
}
