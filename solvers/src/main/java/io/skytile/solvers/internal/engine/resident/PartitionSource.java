package io.skytile.solvers.internal.engine.resident;

import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A solver's items: what they cost, how to load a run of them, and how to save their state. */
public interface PartitionSource extends Serializable {
  int count();

  /** The heap that an item takes in a partition. */
  long itemBytes();

  /** The heap that a running task needs beside its partition and its result. */
  long workBytes();

  /** The size of the largest result that a task sends to the driver. */
  long resultBytes();

  /** What loading these items reads. Called on the driver alone. */
  Footprint footprint(int first, int count);

  /** Reads the items and gives them their initial state. */
  Partition load(Configuration conf, int first, int count) throws IOException;

  /** The length of an item's record in a checkpoint. */
  int savedFloats();

  /** Fills {@code record} with the state of an item, counted from the partition's first. */
  void save(Partition partition, int item, float[] record);

  /** The reverse of {@link #save}, on a freshly loaded partition. */
  void restore(Partition partition, int item, float[] record);
}
