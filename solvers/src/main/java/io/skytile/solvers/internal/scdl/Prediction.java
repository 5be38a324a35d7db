package io.skytile.solvers.internal.scdl;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sharpens an image or a cube with a model.
 *
 * @param modelName as messages show it
 * @param tile in pixels of the input; null for the default
 */
record Prediction(Model model, String modelName, Predictor predictor, @Nullable TileSize tile)
    implements Operation {
  /** The most values of the result in a tile; scoring holds five such rasters. */
  private static final int TILE_VALUES = 1 << 21;

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    ImageInfo image = inputs.get(0);
    model.requireFits(image, modelName);
    return sharpening(image).result(image);
  }

  @Override
  public int haloRows() {
    return Math.max(0, model.patchSide() - 1);
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws BadInputException {
    return new Sharpened(describe(Operation.infos(inputs)), inputs.get(0));
  }

  Sharpening sharpening(ImageInfo image) {
    return Sharpening.of(model, predictor, image);
  }

  /** The result, which keeps the latest tile's affine part for scoring. */
  final class Sharpened extends ComputedImage {
    private final ImageSource input;
    private final Sharpening sharpening;
    private Sharpening.@Nullable Result latest;

    private Sharpened(ImageInfo info, ImageSource input) {
      super(info);
      this.input = input;
      this.sharpening = sharpening(input.info());
    }

    @Override
    protected TileValues compute(Window window) throws IOException {
      latest = sharpening.sharpen(input, window);
      return new TileValues.Floats(latest.predicted());
    }

    Score score(ImageSource truth, Window window) throws IOException {
      tile(window);
      return Score.of(
          truth.read(window),
          Objects.requireNonNull(latest),
          sharpening.interpolate(input, window));
    }

    @Override
    public TileSize tileSize() {
      ImageInfo image = input.info();
      int growth = info().width() > image.width() ? 2 : 1;
      int pixels =
          Math.max(1, TILE_VALUES / (growth * growth * Math.max(info().bands(), image.bands())));
      int width =
          Math.min(
              image.width(),
              tile == null ? Math.max(1, pixels / 64) : Math.min(pixels, tile.width()));
      int height = Math.min(pixels / width, tile == null ? pixels : tile.height());
      return new TileSize(growth * width, growth * height);
    }
  }
}
