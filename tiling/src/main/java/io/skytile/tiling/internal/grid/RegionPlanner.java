package io.skytile.tiling.internal.grid;

import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.BlockMap;
import io.skytile.tiling.internal.placement.ByteRange;
import java.util.ArrayList;
import java.util.List;

/** Cuts an image into regions that follow its file's blocks. */
public final class RegionPlanner {
  private RegionPlanner() {}

  /**
   * Regions that partition the image from top to bottom. A row belongs to the block of its first
   * byte. Where a row's bands lie in several blocks, a region also ends at {@code maxBytes}.
   */
  public static List<Region> plan(
      Window image, PixelLayout layout, BlockMap blocks, long maxBytes) {
    List<Region> regions = new ArrayList<>();
    int step = layout.rowStep();
    int top = 0;
    int block = -1;
    long bytes = 0;
    for (long next = 0; next < image.height(); next += step) {
      int row = (int) next;
      List<ByteRange> ranges = layout.ranges(row, Math.min(step, image.height() - row));
      if (ranges.isEmpty()) {
        continue;
      }
      int owner = blocks.indexOf(ranges.get(0).offset());
      if (block >= 0 && (owner != block || bytes >= maxBytes)) {
        regions.add(region(image, top, row, layout, blocks));
        top = row;
        bytes = 0;
      }
      block = owner;
      for (ByteRange range : ranges) {
        bytes += range.length();
      }
    }
    regions.add(region(image, top, image.height(), layout, blocks));
    return regions;
  }

  private static Region region(
      Window image, int top, int bottom, PixelLayout layout, BlockMap blocks) {
    return new Region(
        Window.between(0, top, image.width(), bottom),
        blocks.footprint(layout.ranges(top, bottom - top)));
  }
}
