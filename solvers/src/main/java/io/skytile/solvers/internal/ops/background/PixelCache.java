package io.skytile.solvers.internal.ops.background;

import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An image's pixels, of which one window is kept. When that window is the whole frame, every step
 * of an extraction finds its pixels here, and the file is read once.
 */
public final class PixelCache {
  /** Fills the start of an array with a window's values, row by row. */
  public interface Source {
    void read(Window window, float[] out) throws IOException;

    /** 2 if the pixels are followed by their noise. */
    default int bands() {
      return 1;
    }

    static Source of(Raster image) {
      return (window, out) -> {
        for (int row = 0; row < window.height(); row++) {
          int from = image.index(window.x(), window.y() + row, 0);
          System.arraycopy(image.samples(), from, out, row * window.width(), window.width());
        }
      };
    }
  }

  /** The arrays behind a cache, which serve one image after another. */
  public static final class Buffers {
    private final RasterBuffer held = new RasterBuffer();
    private final RasterBuffer passing = new RasterBuffer();
  }

  private final Window bounds;
  private final Source source;
  private final Buffers buffers;
  private @Nullable Raster held;

  public PixelCache(Window bounds, Source source, Buffers buffers) {
    this.bounds = bounds;
    this.source = source;
    this.buffers = buffers;
  }

  /** A raster as a whole image, whose first pixel is then (0, 0). */
  public static PixelCache of(Raster image) {
    if (image.bands() != 1) {
      throw new IllegalArgumentException("The raster must have one band, not " + image.bands());
    }
    Window bounds = new Window(0, 0, image.window().width(), image.window().height());
    Raster whole = new Raster(bounds, 1, image.samples());
    PixelCache cache = new PixelCache(bounds, Source.of(whole), new Buffers());
    cache.held = whole;
    return cache;
  }

  public Window bounds() {
    return bounds;
  }

  public int bands() {
    return source.bands();
  }

  /** A raster that covers the window, and is kept until a window outside it is held. */
  public Raster hold(Window window) throws IOException {
    if (held == null || !held.window().contains(window)) {
      held = null;
      held = read(window, buffers.held);
    }
    return held;
  }

  /** A raster that covers the window, valid until the next call. The held window stays. */
  public Raster peek(Window window) throws IOException {
    if (held != null && held.window().contains(window)) {
      return held;
    }
    return read(window, buffers.passing);
  }

  private Raster read(Window window, RasterBuffer buffer) throws IOException {
    Raster raster = buffer.raster(window, bands());
    source.read(window, raster.samples());
    return raster;
  }
}
