package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.internal.io.FileEntry;
import io.skytile.tiling.internal.placement.BlockMap;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.Serializable;
import java.util.List;

/** Where a file's bytes lie, for readers that cannot say exactly which of them they need. */
final class Spread implements Serializable {
  private static final long serialVersionUID = 1;

  private final long length;

  /** Only the driver asks for footprints. */
  private final transient BlockMap blocks;

  Spread(FileEntry entry) {
    length = entry.length();
    blocks = entry.blocks();
  }

  /** The bytes between two fractions of the file. */
  Footprint between(double from, double to) {
    long first = (long) (Math.max(0, from) * length);
    long end = (long) (Math.min(1, to) * length);
    return end > first
        ? blocks.footprint(List.of(new ByteRange(first, end - first)))
        : Footprint.EMPTY;
  }
}
