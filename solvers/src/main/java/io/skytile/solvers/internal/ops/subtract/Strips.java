package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Some planes of an image that are computed together, in strips of rows that are fixed to the
 * image. So no value depends on who asks for it, and a pass from top to bottom computes each row
 * once, whatever its halo. Not thread-safe.
 */
final class Strips {
  /** Three of the blocks in which a kernel is constant. */
  static final int HEIGHT = 3 * Basis.SIDE;

  /** Strips begin where those blocks do, so the first is short. */
  private static final int SHIFT = HEIGHT - Basis.RADIUS;

  /** Enough for a row of mesh cells, or a strip with the widest halo. */
  private static final int LEAST_RECENT = 5;

  /** Computes a strip. */
  interface Maker {
    /** Fills {@code out[plane][row][x]}, which holds zeros. */
    void make(Window strip, float[][][] out) throws IOException;
  }

  private final String name;
  private final Window bounds;
  private final int planes;
  private final KeptStrips kept;
  private final Supplier<Maker> makers;
  private @Nullable Maker maker;
  private final Map<Integer, float[][][]> recent = new LinkedHashMap<>(16, 1, true);
  private int mostRecent = LEAST_RECENT;
  private int lastIndex = -1;
  private float[][][] last = new float[0][][];

  /** The name tells these planes from the others that are kept of the image. */
  Strips(String name, Window bounds, int planes, KeptStrips kept, Supplier<Maker> makers) {
    this.name = name;
    this.bounds = bounds;
    this.planes = planes;
    this.kept = kept;
    this.makers = makers;
  }

  Window bounds() {
    return bounds;
  }

  /** A whole row, which the caller must not change. */
  float[] row(int plane, int y) throws IOException {
    int index = (y + SHIFT) / HEIGHT;
    if (index != lastIndex) {
      last = strip(index);
      lastIndex = index;
    }
    return last[plane][y - top(index)];
  }

  /** Copies a window to {@code out[to]} and on, row by row. */
  void read(int plane, Window window, float[] out, int to) throws IOException {
    // The tile beside this one needs the same strips.
    mostRecent = Math.max(mostRecent, window.height() / HEIGHT + 3);
    for (int row = 0; row < window.height(); row++) {
      float[] values = row(plane, window.y() + row);
      System.arraycopy(values, window.x(), out, to + row * window.width(), window.width());
    }
  }

  private static int top(int index) {
    return Math.max(0, index * HEIGHT - SHIFT);
  }

  private float[][][] strip(int index) throws IOException {
    float[][][] strip = recent.get(index);
    if (strip != null) {
      return strip;
    }
    strip = kept.find(name + index);
    if (strip == null) {
      int bottom = Math.min(bounds.height(), top(index + 1));
      strip = new float[planes][bottom - top(index)][bounds.width()];
      // A maker has large buffers, and is not needed where all strips were kept.
      maker = maker == null ? makers.get() : maker;
      maker.make(Window.between(0, top(index), bounds.width(), bottom), strip);
      kept.keep(name + index, strip);
    }
    recent.put(index, strip);
    if (recent.size() > mostRecent) {
      recent.remove(recent.keySet().iterator().next());
    }
    return strip;
  }
}
