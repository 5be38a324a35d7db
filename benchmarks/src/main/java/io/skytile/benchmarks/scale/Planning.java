package io.skytile.benchmarks.scale;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/**
 * What it took to list an archive and plan its splits.
 *
 * @param heapBytes what the list and the plan hold, which a driver keeps for the whole job
 */
record Planning(List<Footprint> splits, double seconds, long heapBytes, long nameNodeCalls) {
  static Planning of(Topology topology, Archive archive) throws IOException {
    Configuration conf = new Configuration();
    SimulatedHdfs hdfs = SimulatedHdfs.mount(topology, archive, conf);
    long before = liveHeap();
    long start = System.nanoTime();
    List<InputFile> files = InputLister.list(List.of(SimulatedHdfs.SURVEY), conf);
    InputPlan plan = SplitPlanner.plan(files, ImageChoice.FIRST, 0, conf);
    List<Footprint> splits = plan.footprints();
    double seconds = (System.nanoTime() - start) / 1e9;
    long held = liveHeap() - before;
    Reference.reachabilityFence(files);
    Reference.reachabilityFence(plan);
    return new Planning(splits, seconds, held, hdfs.calls());
  }

  private static long liveHeap() {
    // The serial collector leaves some garbage in place, except at every fourth full collection.
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least;
  }
}
