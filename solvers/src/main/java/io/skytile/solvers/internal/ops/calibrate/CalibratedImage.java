package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.MaskBits;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.ops.background.SkyMap;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A calibrated frame and its planes, which are computed together. */
final class CalibratedImage extends ComputedImage {
  /** The dozen loops over a strip of this size work within the processor's cache. */
  private static final int STRIP_SAMPLES = 1 << 16;

  /** The arrays that a tile has, in images of floats. */
  private static final int ARRAYS = 4;

  private final Calibrate settings;
  private final Exposure frame;
  private final ImageSource raw;
  private final StoredImages files;
  private final CorrectedPixels pixels;
  private final @Nullable CosmicRayCleaner cleaner;
  private final int halo;
  private final Map<String, ImageSource> planes = new LinkedHashMap<>();
  private float[] values = new float[0];
  private float[] weights = new float[0];
  private byte[] flags = new byte[0];
  private float sky = Float.NaN;

  CalibratedImage(Calibrate settings, Exposure frame, ImageSource raw, StoredImages files)
      throws IOException {
    super(settings.describe(List.of(raw.info())));
    this.settings = settings;
    this.frame = frame;
    this.raw = raw;
    this.files = files;
    pixels = new CorrectedPixels(settings, frame, raw, files);
    CosmicRays rays = settings.cosmicRays();
    cleaner = rays == null ? null : new CosmicRayCleaner(rays, frame, this::sky);
    halo = settings.haloRows();
    Map<String, ImageInfo> described = settings.describePlanes(List.of(raw.info()));
    planes.put(Planes.WEIGHT, new Weights(Objects.requireNonNull(described.get(Planes.WEIGHT))));
    planes.put(Planes.MASK, new Mask(Objects.requireNonNull(described.get(Planes.MASK))));
  }

  @Override
  public Map<String, ImageSource> planes() {
    return planes;
  }

  @Override
  public TileSize tileSize() throws IOException {
    if (cleaner != null) {
      return tileSize(ARRAYS, halo, halo);
    }
    int width = Math.min(info().width(), STRIP_SAMPLES);
    return new TileSize(width, stripRows(width));
  }

  @Override
  protected TileValues compute(Window core) throws IOException {
    if (cleaner == null) {
      pixels.compute(core);
      values = pixels.values;
      weights = pixels.weights;
      flags = pixels.flags;
    } else {
      Window padded = core.grow(halo, halo, info().bounds());
      int[] flagged = correctInStrips(padded);
      for (int at : cleaner.clean(padded, values, flagged)) {
        flags[at] = MaskBits.COSMIC_RAY;
        weights[at] = 0;
      }
      for (Object array : List.of(values, weights, flags)) {
        dropHalo(array, padded, core);
      }
    }
    return new TileValues.Floats(new Raster(core, 1, values));
  }

  /** Fills the arrays for a tile that the cache cannot hold, and returns its flagged pixels. */
  private int[] correctInStrips(Window tile) throws IOException {
    int count = Math.toIntExact(tile.area());
    if (values.length < count) {
      // The next tile has a halo above it too.
      int room = Math.addExact(count, halo * tile.width());
      values = new float[room];
      weights = new float[room];
      flags = new byte[room];
    }
    IntStream.Builder flagged = IntStream.builder();
    TileSize size = new TileSize(tile.width(), stripRows(tile.width()));
    for (Tile strip : new TileGrid(tile, tile, size, 0, 0)) {
      int to = (strip.core().y() - tile.y()) * tile.width();
      int length = (int) strip.core().area();
      for (int at : pixels.compute(strip.core())) {
        flagged.add(to + at);
      }
      System.arraycopy(pixels.values, 0, values, to, length);
      System.arraycopy(pixels.weights, 0, weights, to, length);
      System.arraycopy(pixels.flags, 0, flags, to, length);
    }
    return flagged.build().toArray();
  }

  private int stripRows(int width) throws IOException {
    int rows = Math.max(1, STRIP_SAMPLES / width);
    return Math.max(rows, Math.min(raw.rowStep(), 16 * rows));
  }

  private static void dropHalo(Object array, Window padded, Window core) {
    for (int row = 0; row < core.height(); row++) {
      int from = (core.y() - padded.y() + row) * padded.width() + core.x() - padded.x();
      System.arraycopy(array, from, array, row * core.width(), core.width());
    }
  }

  /** The frame's sky as extraction finds it, by a pass of this task's own over the whole frame. */
  private float sky() throws IOException {
    if (Float.isNaN(sky)) {
      CorrectedPixels whole = new CorrectedPixels(settings, frame, raw, files);
      PixelCache.Source uncleaned =
          (window, out) -> {
            whole.compute(window);
            System.arraycopy(whole.values, 0, out, 0, (int) window.area());
          };
      Window all = info().bounds();
      MeshSettings mesh = MeshSettings.DEFAULT;
      float level = new SkyModel(all, mesh, SkyMap.cells(uncleaned, all, all, mesh)).globalSky();
      sky = Float.isFinite(level) ? level : 0;
    }
    return sky;
  }

  /** A plane keeps its latest tile while the image moves on, so it holds a copy. */
  private abstract class CopiedPlane extends ComputedImage {
    CopiedPlane(ImageInfo info) {
      super(info);
    }

    abstract TileValues copy(Window window, int count);

    @Override
    public final TileSize tileSize() throws IOException {
      return CalibratedImage.this.tileSize();
    }

    @Override
    protected final TileValues compute(Window window) throws IOException {
      CalibratedImage.this.tile(window);
      return copy(window, (int) window.area());
    }
  }

  private final class Weights extends CopiedPlane {
    private final RasterBuffer buffer = new RasterBuffer();

    Weights(ImageInfo info) {
      super(info);
    }

    @Override
    TileValues copy(Window window, int count) {
      Raster tile = buffer.raster(window, 1);
      System.arraycopy(weights, 0, tile.samples(), 0, count);
      return new TileValues.Floats(tile);
    }
  }

  private final class Mask extends CopiedPlane {
    private byte[] buffer = new byte[0];

    Mask(ImageInfo info) {
      super(info);
    }

    @Override
    TileValues copy(Window window, int count) {
      buffer = SampleBytes.atLeast(buffer, count);
      System.arraycopy(flags, 0, buffer, 0, count);
      return new TileValues.Stored(window, buffer, 1);
    }
  }
}
