package io.skytile.solvers.internal.engine.resident;

import io.skytile.tiling.internal.placement.Footprint;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** Items that are one number each, starting at their index plus an offset. */
record Counters(int count, long itemBytes, long resultBytes, int offset)
    implements PartitionSource {
  @Override
  public long workBytes() {
    return 0;
  }

  /** The first half of the items lies on host a, the rest on b. */
  @Override
  public Footprint footprint(int first, int items) {
    return new Footprint(items, Map.of(first < count / 2 ? "a" : "b", (long) items));
  }

  @Override
  public Partition load(Configuration conf, int first, int items) {
    float[] values = new float[items];
    long checksum = 0;
    for (int i = 0; i < items; i++) {
      values[i] = first + i + offset;
      checksum += Partition.checksum(first + i, values, i, 1);
    }
    return new Partition(first, items, new float[][] {values}, new float[1][items], checksum);
  }

  @Override
  public int savedFloats() {
    return 1;
  }

  @Override
  public void save(Partition partition, int item, float[] record) {
    record[0] = partition.state()[0][item];
  }

  @Override
  public void restore(Partition partition, int item, float[] record) {
    partition.state()[0][item] = record[0];
  }
}
