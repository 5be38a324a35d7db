package io.skytile.solvers.internal.ops.background;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.SampleChecks;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An image's sky, its noise, or the image less its sky.
 *
 * @param model null until the survey has made it
 */
public record SkyMap(Product product, MeshSettings mesh, @Nullable SkyModel model)
    implements Operation {
  /** What the result shows. */
  public enum Product {
    SKY,
    RMS,
    SUBTRACTED
  }

  public SkyMap(Product product, MeshSettings mesh) {
    this(product, mesh, null);
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    ImageInfo image = inputs.get(0);
    image.requireOneBand("a background");
    // The level of saturation differs from pixel to pixel once a sky is subtracted.
    Set<Meaning> holding = EnumSet.complementOf(EnumSet.of(Meaning.SATURATION));
    if (product != Product.SUBTRACTED) {
      holding.remove(Meaning.GAIN);
    }
    return image.with(
        1, Encoding.of(SampleType.FLOAT32), Meaning.keep(inputs, holding.toArray(Meaning[]::new)));
  }

  @Override
  public List<String> warnings(List<ImageSource> inputs) throws IOException {
    return SampleChecks.ofSky(inputs.get(0));
  }

  @Override
  public boolean keepsPlanes() {
    return product == Product.SUBTRACTED;
  }

  @Override
  public int surveyPasses() {
    return 1;
  }

  @Override
  public SkyMap survey(Survey images) throws IOException {
    List<Cells> cells = new ArrayList<>();
    images.pass((inputs, rows) -> cells(inputs.get(0), rows)).forEach(cells::addAll);
    return new SkyMap(product, mesh, new SkyModel(images.images().get(0).bounds(), mesh, cells));
  }

  /** The cells that start in these rows. */
  private List<Cells> cells(ImageSource image, Window rows) throws IOException {
    return cells((window, out) -> image.read(window, 0, 1, out), image.info().bounds(), rows, mesh);
  }

  /** The same for any pixels, which may come with their noise. */
  public static List<Cells> cells(
      PixelCache.Source source, Window bounds, Window rows, MeshSettings mesh) throws IOException {
    PixelCache pixels = new PixelCache(bounds, source, new PixelCache.Buffers());
    // Whole rows of cells, few enough to stay in the processor's cache.
    TileSize size =
        new TileSize(TileGrid.defaultSize(bounds.width(), 1).width(), mesh.cell().height());
    return new CellEstimator(mesh).estimate(pixels, new TileGrid(bounds, rows, size, 0, 0), null);
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws BadInputException {
    SkyModel sky = Objects.requireNonNull(model, "The survey comes first");
    Surface surface = product == Product.RMS ? sky.rmsSurface() : sky.skySurface();
    RasterBuffer pixels = new RasterBuffer();
    return new ComputedImage(describe(Operation.infos(inputs))) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        return new TileValues.Floats(
            product == Product.SUBTRACTED
                ? surface.subtractFrom(pixels.read(inputs.get(0), window))
                : surface.evaluate(window));
      }
    };
  }
}
