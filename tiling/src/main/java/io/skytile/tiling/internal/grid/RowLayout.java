package io.skytile.tiling.internal.grid;

import io.skytile.tiling.internal.placement.ByteRange;
import java.util.ArrayList;
import java.util.List;

/**
 * Uncompressed rows, one after another, in one or more planes.
 *
 * @param offset where the first row starts
 * @param planes the bands if each is stored apart, else 1
 */
public record RowLayout(long offset, long rowBytes, int height, int planes) implements PixelLayout {
  @Override
  public int rowStep() {
    return 1;
  }

  @Override
  public List<ByteRange> ranges(int firstRow, int rows) {
    List<ByteRange> ranges = new ArrayList<>(planes);
    for (long plane = 0; plane < planes; plane++) {
      ranges.add(new ByteRange(offset + (plane * height + firstRow) * rowBytes, rows * rowBytes));
    }
    return ranges;
  }
}
