package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.solvers.internal.ops.kernel.IntNetworks;
import io.skytile.solvers.internal.ops.kernel.Network;
import io.skytile.solvers.internal.ops.kernel.ShortNetworks;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Window;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Medians by sorting networks, a vector of neighbouring columns at a time. */
final class VectorMedian {
  /** Past these sizes a sliding histogram is faster than a network. */
  private static final int MAX_AREA = 25 * 25;

  private static final int MAX_WIDTH = 45;
  private static final int ROWS = 32;

  /** Long enough for the processor to prefetch a row, short enough for the cache. */
  private static final int COLUMNS = 2048;

  private static final WindowSize THREE = new WindowSize(3, 3);
  private static final WindowSize FIVE = new WindowSize(5, 5);
  private static final Map<Shape, Network> NETWORKS = new ConcurrentHashMap<>();

  private record Shape(WindowSize size, int run) {}

  private final WindowSize size;
  private final int run;
  private final int stride;
  private final Network network;
  private final KeyRows keys;

  VectorMedian(SampleOrder order, WindowSize size) {
    this.size = size;
    boolean narrow = order.bytes() <= Short.BYTES;
    run = narrow ? ShortNetworks.RUN : IntNetworks.RUN;
    stride = COLUMNS + (size.width() / run + 1) * run;
    network =
        NETWORKS.computeIfAbsent(
            new Shape(size, run),
            shape -> MedianNetwork.design(size, ROWS, run + size.width() - 1, run));
    int length = (ROWS + size.height()) * stride + network.length();
    keys = narrow ? new ShortKeyRows(order, length) : new IntKeyRows(order, length);
  }

  static boolean suits(SampleOrder order, WindowSize size) {
    return order.bytes() <= Integer.BYTES && size.area() <= MAX_AREA && size.width() <= MAX_WIDTH;
  }

  /** Fills {@code out}, and names the areas whose windows may have held missing samples. */
  void filter(StoredPlane in, StoredPlane out, Consumer<Window> spoilt) {
    Window core = out.window();
    for (int y = core.y(); y < core.bottom(); y += ROWS) {
      int height = Math.min(ROWS, core.bottom() - y);
      for (int x = core.x(); x < core.right(); x += COLUMNS) {
        Window area = new Window(x, y, Math.min(COLUMNS, core.right() - x), height);
        boolean missing;
        if (size.equals(THREE) && keys.storesRuns(area.width())) {
          missing = by3x3(in, area, out);
        } else {
          missing = size.equals(FIVE) ? by5x5(in, area, out) : byNetwork(in, area, out);
        }
        if (missing) {
          spoilt.accept(area);
        }
      }
    }
  }

  private boolean byNetwork(StoredPlane in, Window area, StoredPlane out) {
    int rows = area.height() + size.height() - 1;
    int loaded = network.length();
    boolean missing = false;
    for (int row = 0; row < rows; row++) {
      missing |= load(in, area, area.y() - size.haloRows() + row, loaded + row * stride);
    }
    for (int x = 0; x < area.width(); x += run) {
      replaceRun(loaded + x, rows, area.height());
    }
    for (int row = 0; row < area.height(); row++) {
      keys.store(loaded + row * stride, area.width(), out, area.x(), area.y() + row);
    }
    return missing;
  }

  /** Overwrites a run of columns, which later runs do not read, with its medians. */
  private void replaceRun(int first, int inputRows, int outputRows) {
    int width = run + size.width() - 1;
    for (int row = 0; row < inputRows; row++) {
      keys.copy(first + row * stride, row * width, width);
    }
    keys.run(network);
    for (int row = 0; row < outputRows; row++) {
      keys.copy(network.results()[row], first + row * stride, run);
    }
  }

  private boolean by3x3(StoredPlane in, Window area, StoredPlane out) {
    int upper = 0;
    boolean missing = load(in, area, area.y() - 1, 0);
    missing |= load(in, area, area.y(), stride);
    for (int y = area.y(); y < area.bottom(); y += 2) {
      int lower = 2 * stride - upper;
      boolean both = y + 1 < area.bottom();
      missing |= load(in, area, y + 1, lower);
      missing |= both && load(in, area, y + 2, lower + stride);
      int top = out.row(y) + area.x();
      int bottom = both ? out.row(y + 1) + area.x() : top;
      int last = area.width() - keys.lanes();
      keys.median3x3(upper, lower, stride, last, out.bytes(), top, bottom);
      keys.median3x3(upper + last, lower + last, stride, 1, out.bytes(), top + last, bottom + last);
      upper = lower;
    }
    return missing;
  }

  private boolean by5x5(StoredPlane in, Window area, StoredPlane out) {
    int sorted = 5 * stride;
    boolean missing = false;
    for (int row = 0; row < area.height() + 4; row++) {
      missing |= load(in, area, area.y() - 2 + row, row % 5 * stride);
      if (row >= 4) {
        keys.median5x5(stride, area.width(), sorted, sorted);
        keys.store(sorted, area.width(), out, area.x(), area.y() + row - 4);
      }
    }
    return missing;
  }

  private boolean load(StoredPlane in, Window area, int y, int to) {
    return keys.load(in, area.x() - size.haloColumns(), y, area.width() + size.width() - 1, to);
  }
}
