package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The source that {@link Warp} gives. */
final class WarpedImage extends ComputedImage {
  private final WeightedPixels input;
  private final Overlay overlay;
  private final boolean copiesStored;
  private final Map<String, ImageSource> planes = new HashMap<>();
  private final Resampler resampler = new Resampler();
  private final RasterBuffer values = new RasterBuffer();
  private float[] weights = new float[0];
  private byte[] stored = new byte[0];

  WarpedImage(
      ImageSource image,
      Overlay overlay,
      ImageInfo info,
      boolean copiesStored,
      Map<String, ImageInfo> planeInfos) {
    super(info);
    this.input = overlay.isOnSky() ? WeightedPixels.of(image) : new WeightedPixels(image, null);
    this.overlay = overlay;
    this.copiesStored = copiesStored && input.weights() == null;
    planeInfos.forEach(
        (key, plane) -> {
          ImageSource own = Objects.requireNonNull(image.planes().get(key));
          planes.put(
              key, own.equals(input.weights()) ? weightPlane(plane) : nearestPlane(own, plane));
        });
  }

  private ImageSource weightPlane(ImageInfo plane) {
    return new ComputedImage(plane) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        WarpedImage.this.tile(window);
        // A copy, since this plane keeps its latest tile while the image moves on.
        Raster all = Raster.allocate(window, plane.bands());
        int area = (int) window.area();
        for (int band = 0; band < plane.bands(); band++) {
          System.arraycopy(weights, 0, all.samples(), band * area, area);
        }
        return new TileValues.Floats(all);
      }
    };
  }

  /** Outside the input it is 0, unless it has a value for missing. */
  private ImageSource nearestPlane(ImageSource own, ImageInfo plane) {
    Overlay nearest = overlay.with(Kernel.NEAREST);
    return new ComputedImage(plane) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        int size = plane.encoding().type().bytes();
        int count = Math.toIntExact(window.area() * plane.bands());
        byte[] samples = new byte[count * size];
        ResultSamples.fillMissing(plane, samples, count);
        resampler.pick(nearest, window, own, samples);
        return new TileValues.Stored(window, samples, size);
      }
    };
  }

  @Override
  public Map<String, ImageSource> planes() {
    return planes;
  }

  @Override
  public TileSize tileSize() {
    return Resampler.tileSize(info());
  }

  @Override
  protected TileValues compute(Window window) throws IOException {
    int bands = info().bands();
    int count = Math.toIntExact(window.area() * bands);
    if (copiesStored) {
      int size = info().encoding().type().bytes();
      stored = SampleBytes.atLeast(stored, count * size);
      ResultSamples.fillMissing(info(), stored, count);
      resampler.pick(overlay, window, input.image(), stored);
      return new TileValues.Stored(window, stored, size);
    }
    Raster tile = values.raster(window, bands);
    Arrays.fill(tile.samples(), 0, count, Float.NaN);
    boolean weighted = input.weights() != null;
    weights = new float[weighted ? (int) window.area() : 0];
    float factor = (float) Warp.fluxFactor(input.image().info(), overlay);
    resampler.resample(
        overlay,
        window,
        bands,
        weighted,
        input,
        (band, x, y, pixels, row, variances) -> {
          int at = tile.index(x, y, band);
          for (int i = 0; i < pixels; i++) {
            row[i] *= factor;
          }
          System.arraycopy(row, 0, tile.samples(), at, pixels);
          for (int i = 0; weighted && band == 0 && i < pixels; i++) {
            weights[at + i] = Float.isNaN(row[i]) ? 0 : 1 / (factor * factor * variances[i]);
          }
        });
    return new TileValues.Floats(tile);
  }
}
