package io.skytile.solvers.internal.resident;

import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A solver's items: what they cost, how to load a run of them, and how to save their state. */
public interface BundleSource extends Serializable {
  int count();

  /** The heap that an item takes in a bundle. */
  long itemBytes();

  /** The heap that a running task needs beside its bundle and its result. */
  long workBytes();

  /** The size of the largest result that a task sends to the driver. */
  long resultBytes();

  /** What loading these items reads. Called on the driver alone. */
  Footprint footprint(int first, int count);

  /** Reads the items and gives them their initial state. */
  Bundle load(Configuration conf, int first, int count) throws IOException;

  /** The length of an item's record in a checkpoint. */
  int savedFloats();

  /** Fills {@code record} with the state of an item, counted from the bundle's first. */
  void save(Bundle bundle, int item, float[] record);

  /** The reverse of {@link #save}, on a freshly loaded bundle. */
  void restore(Bundle bundle, int item, float[] record);
}
