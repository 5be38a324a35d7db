package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.util.Arrays;

/**
 * Correlates a sheet with a square of weights. Three rows are summed at once, so that each pixel
 * that is loaded serves three sums. Not thread-safe.
 */
final class Stencil {
  static final int ROWS = 3;

  private final int radius;
  private final int side;

  /** The weights between two rows of zeros above and two below. */
  private final float[] taps;

  private final int[] offsets;
  private int stride;

  Stencil(int radius) {
    this.radius = radius;
    this.side = 2 * radius + 1;
    this.taps = new float[(side + 2 * (ROWS - 1)) * side];
    this.offsets = new int[(side + ROWS - 1) * side];
  }

  Stencil(Square weights) {
    this(weights.radius());
    set(weights.floats());
  }

  /** Takes the weights row by row. */
  void set(float[] weights) {
    System.arraycopy(weights, 0, taps, (ROWS - 1) * side, side * side);
  }

  /** Fills a window of {@code out}, and spoils what lies to its right and below it. */
  void apply(Sheet in, Sheet out, Window window) {
    apply(in, out, window, KernelChoice.AT_ONCE.useVector(window.width()));
  }

  void apply(Sheet in, Sheet out, Window window, boolean vector) {
    if (stride != in.stride) {
      stride = in.stride;
      Arrays.setAll(offsets, tap -> tap / side * stride + tap % side);
    }
    for (int x = window.x(); x < window.right(); x += columns(vector)) {
      for (int y = window.y(); y < window.bottom(); y += ROWS) {
        int from = in.index(x - radius, y - radius);
        sum(vector, in.values, from, offsets, taps, out.values, out.index(x, y), out.stride);
      }
    }
  }

  /** The columns that one {@link #sum} fills. */
  static int columns(boolean vector) {
    return vector ? VectorStencil.columns() : 2;
  }

  /**
   * Fills three rows with sums of the same pixels. The first row's weights end the taps, the
   * second's lie in their middle, and the third's begin them.
   */
  static void sum(
      boolean vector,
      float[] in,
      int from,
      int[] offsets,
      float[] taps,
      float[] out,
      int to,
      int outStride) {
    if (vector) {
      VectorStencil.sum(in, from, offsets, taps, out, to, outStride);
    } else {
      plainSum(in, from, offsets, taps, out, to, outStride);
    }
  }

  private static void plainSum(
      float[] in, int from, int[] offsets, float[] taps, float[] out, int to, int outStride) {
    int side = (taps.length - offsets.length) / 2;
    float topLeft = 0;
    float topRight = 0;
    float midLeft = 0;
    float midRight = 0;
    float lowLeft = 0;
    float lowRight = 0;
    for (int tap = 0; tap < offsets.length; tap++) {
      float left = in[from + offsets[tap]];
      float right = in[from + offsets[tap] + 1];
      topLeft += left * taps[tap + 2 * side];
      topRight += right * taps[tap + 2 * side];
      midLeft += left * taps[tap + side];
      midRight += right * taps[tap + side];
      lowLeft += left * taps[tap];
      lowRight += right * taps[tap];
    }
    out[to] = topLeft;
    out[to + 1] = topRight;
    out[to + outStride] = midLeft;
    out[to + outStride + 1] = midRight;
    out[to + 2 * outStride] = lowLeft;
    out[to + 2 * outStride + 1] = lowRight;
  }
}
