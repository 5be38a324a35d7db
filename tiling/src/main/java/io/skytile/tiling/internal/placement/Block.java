package io.skytile.tiling.internal.placement;

import java.util.List;

/** One block of a file, with the hosts of its replicas. A local file's blocks have no hosts. */
public record Block(long offset, long length, List<String> hosts) {
  public long end() {
    return offset + length;
  }
}
