package io.skytile.tiling.internal.placement;

import java.util.List;

/** A run of bytes in a file. */
public record ByteRange(long offset, long length) {
  public long end() {
    return offset + length;
  }

  /** Adds this to a list, as part of the last range if it continues that. */
  public void appendTo(List<ByteRange> ranges) {
    int last = ranges.size() - 1;
    if (last >= 0 && ranges.get(last).end() == offset) {
      ranges.set(last, new ByteRange(ranges.get(last).offset, end() - ranges.get(last).offset));
    } else {
      ranges.add(this);
    }
  }
}
