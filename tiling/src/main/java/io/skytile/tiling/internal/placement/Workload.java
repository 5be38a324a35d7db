package io.skytile.tiling.internal.placement;

import java.util.List;

/**
 * What a job will read and need, known before any executor starts.
 *
 * @param splits one footprint for each task of a pass
 * @param passes how often the job expects to read its input, for progress
 * @param taskHeapBytes the heap that one running task needs
 * @param taskOffHeapBytes its native and direct memory
 * @param openEnded whether work keeps coming until the job is stopped, so that it has no progress
 */
public record Workload(
    List<Footprint> splits,
    double passes,
    long taskHeapBytes,
    long taskOffHeapBytes,
    boolean openEnded) {
  public Workload(
      List<Footprint> splits, double passes, long taskHeapBytes, long taskOffHeapBytes) {
    this(splits, passes, taskHeapBytes, taskOffHeapBytes, false);
  }

  public static Workload openEnded(long taskHeapBytes) {
    return new Workload(List.of(), 1, taskHeapBytes, 0, true);
  }

  public long bytes() {
    return splits.stream().mapToLong(Footprint::bytes).sum();
  }
}
