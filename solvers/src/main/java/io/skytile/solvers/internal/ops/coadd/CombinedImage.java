package io.skytile.solvers.internal.ops.coadd;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.solvers.internal.ops.warp.Resampler;
import io.skytile.solvers.internal.ops.warp.ResultSamples;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Combines tile by tile. One input is open at a time, so memory does not grow with their number.
 */
final class CombinedImage extends ComputedImage implements Closeable {
  /** A tile of a median is no narrower, or opening the inputs would be most of the work. */
  private static final int LEAST_COLUMNS = 512;

  private static final int MOST_SAMPLES = 1 << 20;

  private final Layers whole;
  private final List<Layer> layers;
  private final Gathering.Inputs inputs;
  private final Resampler resampler = new Resampler();
  private final Sums sums;
  private final RasterBuffer values = new RasterBuffer();
  private final RasterBuffer weights = new RasterBuffer();
  private final Map<String, ImageSource> planes = new HashMap<>();
  private byte[] stored = new byte[0];
  private @Nullable HeldSamples held;

  CombinedImage(Layers whole, List<Layer> layers, Gathering.Inputs inputs) {
    super(whole.info());
    this.whole = whole;
    this.layers = layers;
    this.inputs = inputs;
    this.sums = new Sums(whole.combine());
    info()
        .planes()
        .forEach((key, plane) -> planes.put(key, noisePlane(plane, key.equals(Coadd.RMS))));
  }

  private ImageSource noisePlane(ImageInfo plane, boolean asDeviations) {
    return new ComputedImage(plane) {
      @Override
      protected TileValues compute(Window window) throws IOException {
        CombinedImage.this.tile(window);
        // A copy, since this plane keeps its latest tile while the image moves on.
        float[] own = Arrays.copyOf(weights.raster(window, 1).samples(), (int) window.area());
        for (int i = 0; asDeviations && i < own.length; i++) {
          own[i] = own[i] > 0 ? (float) (1 / Math.sqrt(own[i])) : Float.NaN;
        }
        return new TileValues.Floats(new Raster(window, 1, own));
      }
    };
  }

  @Override
  public Map<String, ImageSource> planes() {
    return planes;
  }

  @Override
  public TileSize tileSize() {
    TileSize usual = Resampler.tileSize(info());
    long samples = MOST_SAMPLES;
    if (whole.combine().needsMedian()) {
      int arrays = Math.max(1, layers.size()) * (whole.combine() == Combine.CLIPPED ? 2 : 1);
      samples =
          Math.min(
              samples,
              Math.max(HeldSamples.MEMORY_SAMPLES / arrays, LEAST_COLUMNS * usual.height()));
    }
    int side = usual.height();
    int columns = (int) Math.max(side, samples / info().bands() / side / side * side);
    return new TileSize(Math.min(usual.width(), columns), side);
  }

  @Override
  protected TileValues compute(Window window) throws IOException {
    List<Layer> here = Layers.reaching(layers, window);
    int count = Math.toIntExact(window.area() * info().bands());
    if (whole.copiesStored()) {
      return copy(here, window, count);
    }
    Raster tile = values.raster(window, info().bands());
    sums.clear(count);
    if (here.isEmpty()) {
      Arrays.fill(tile.samples(), 0, count, Float.NaN);
    } else if (whole.combine().needsMedian()) {
      takeMedians(here, tile, count);
    } else {
      for (Layer layer : here) {
        layer.resample(
            resampler,
            inputs.open(layer.input()),
            window,
            (band, x, y, length, row, noise) ->
                sums.add(tile.index(x, y, band), length, row, noise));
      }
    }
    sums.finish(count, tile.samples(), weights.raster(window, info().bands()).samples());
    return new TileValues.Floats(tile);
  }

  /** The layer that is to show is copied last. */
  private TileValues copy(List<Layer> here, Window window, int count) throws IOException {
    int size = info().encoding().type().bytes();
    stored = SampleBytes.atLeast(stored, count * size);
    ResultSamples.fillMissing(info(), stored, count);
    for (int i = 0; i < here.size(); i++) {
      Layer layer = here.get(whole.combine() == Combine.LAST ? i : here.size() - 1 - i);
      resampler.pick(layer.overlay(), window, inputs.open(layer.input()), stored);
    }
    return new TileValues.Stored(window, stored, size);
  }

  private void takeMedians(List<Layer> here, Raster tile, int count) throws IOException {
    boolean clips = whole.combine() == Combine.CLIPPED;
    if (held == null || !held.suits(here.size(), count)) {
      close();
      held = new HeldSamples(here.size(), count, clips);
    }
    HeldSamples samples = held;
    for (int i = 0; i < here.size(); i++) {
      Layer layer = here.get(i);
      float[] own = samples.values(i, count);
      layer.resample(
          resampler,
          inputs.open(layer.input()),
          tile.window(),
          (band, x, y, length, row, noise) -> {
            int at = tile.index(x, y, band);
            System.arraycopy(row, 0, own, at, length);
            if (clips) {
              System.arraycopy(noise, 0, samples.variances(), at, length);
            } else {
              sums.add(at, length, row, noise);
            }
          });
      samples.put(i, count);
    }
    samples.combine(here, count, tile.samples(), sums);
  }

  @Override
  public void close() throws IOException {
    HeldSamples last = held;
    held = null;
    if (last != null) {
      last.close();
    }
  }
}
