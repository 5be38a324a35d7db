package io.skytile.solvers.internal.scdl.samples;

import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** Numbered pairs of a low and a high sample, of which any run can be read on any host. */
public interface SamplePairs extends Serializable {
  /** Takes a pair of finite samples. The arrays are lent for the call. */
  interface Sink {
    void accept(int index, float[] low, float[] high);
  }

  /** As messages name the samples. */
  String name();

  int count();

  int lowValues();

  int highValues();

  Origin origin();

  /** Where the bytes of a run lie, roughly. */
  Footprint footprint(int first, int count);

  /** Hands over a run, without the pairs that were drawn on missing pixels. */
  void read(Configuration conf, int first, int count, Sink sink) throws IOException;
}
