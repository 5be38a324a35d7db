package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.solvers.internal.ops.kernel.Network;
import io.skytile.solvers.internal.ops.kernel.NetworkBuilder;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Designs one network for the medians of a column of pixels, whose windows share most rows.
 *
 * <p>Each row of a window is sorted once. A group of pixels merges the rows that all its windows
 * hold, and drops the values that are too small or too large to be any of their medians. Each half
 * of the group then adds the further rows that it shares, down to single pixels.
 */
final class MedianNetwork {
  private final NetworkBuilder builder = new NetworkBuilder();
  private final Map<List<Integer>, int[]> sortedRows = new HashMap<>();
  private final WindowSize size;
  private final int stride;
  private final int[] medians;

  private MedianNetwork(WindowSize size, int rows, int stride) {
    this.size = size;
    this.stride = stride;
    medians = new int[rows];
  }

  /** A network for {@code rows} (a power of two) rows of input that lie {@code stride} apart. */
  static Network design(WindowSize size, int rows, int stride, int run) {
    MedianNetwork design = new MedianNetwork(size, rows, stride);
    int group = Math.min(rows, Integer.highestOneBit((size.height() + 1) * 2 / 3));
    for (int top = 0; top < rows; top += group) {
      design.narrow(top, group, design.sorted(top + group - 1, top + size.height()));
    }
    return design.builder.build(design.medians, (rows + size.height() - 1) * stride, run);
  }

  private void narrow(int top, int pixels, int[] shared) {
    // With n values still to come, only the middle n + 1 can end up in the middle.
    int kept = Math.min(shared.length, (pixels - 1) * size.width() + 1);
    int dropped = (shared.length - kept) / 2;
    int[] candidates = Arrays.copyOfRange(shared, dropped, shared.length - dropped);
    if (pixels == 1) {
      medians[top] = candidates[0];
      return;
    }
    int half = pixels / 2;
    int below = top + size.height();
    narrow(top, half, builder.merge(candidates, sorted(top + half - 1, top + pixels - 1)));
    narrow(top + half, half, builder.merge(candidates, sorted(below, below + half)));
  }

  /** The values of some input rows in order. Cuts fall on a fixed grid so that parts recur. */
  private int[] sorted(int top, int bottom) {
    int[] values = sortedRows.get(List.of(top, bottom));
    if (values == null) {
      if (bottom - top == 1) {
        int[] row = new int[size.width()];
        Arrays.setAll(row, x -> NetworkBuilder.input(top * stride + x));
        values = builder.sort(row);
      } else {
        int cut = (bottom & -Integer.highestOneBit((top + 1) ^ bottom)) - 1;
        values = builder.merge(sorted(top, cut), sorted(cut, bottom));
      }
      sortedRows.put(List.of(top, bottom), values);
    }
    return values;
  }
}
