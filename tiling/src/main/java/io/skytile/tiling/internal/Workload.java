package io.skytile.tiling.internal;

import java.util.List;

/**
 * What a job will read and need, known before any executor starts.
 *
 * @param splits one footprint for each task of a pass
 * @param passes how often the job expects to read its input, for progress
 * @param taskHeapBytes the heap that one running task needs
 * @param taskOffHeapBytes its native and direct memory
 */
public record Workload(
    List<Footprint> splits, double passes, long taskHeapBytes, long taskOffHeapBytes) {
  public long bytes() {
    return splits.stream().mapToLong(Footprint::bytes).sum();
  }
}
