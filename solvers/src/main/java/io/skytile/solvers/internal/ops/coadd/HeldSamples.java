package io.skytile.solvers.internal.ops.coadd;

import io.skytile.solvers.internal.ops.stack.Combiner;
import io.skytile.solvers.internal.ops.stack.FrameStore;
import io.skytile.solvers.internal.ops.stack.Method;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** All samples of one tile, for the combinations that need their median. */
final class HeldSamples implements Closeable {
  /** A tile with more goes through a temporary file. */
  static final int MEMORY_SAMPLES = 16 << 20;

  private static final double CLIP_DEVIATIONS = 4;

  /** The share of a pixel's flux by which frames of different seeing may differ. */
  private static final double CLIP_SHARE = 0.3;

  private static final float[][] EQUAL_WEIGHTS = new float[0][];

  private final int depth;
  private final int capacity;
  private final boolean clips;
  private final FrameStore store;
  private final Combiner medians;
  private final float[] counts;
  private final float[] stagedVariances;

  /** For so many layers, and tiles of up to so many samples. */
  HeldSamples(int depth, int capacity, boolean clips) throws IOException {
    this.depth = depth;
    this.capacity = capacity;
    this.clips = clips;
    store = new FrameStore(clips ? 2 * depth : depth, capacity, MEMORY_SAMPLES);
    medians = new Combiner(Method.MEDIAN, depth);
    counts = new float[capacity];
    stagedVariances = new float[clips ? capacity : 0];
  }

  /** Whether a tile fits, without leaving most of the room unused. */
  boolean suits(int layers, int samples) {
    return samples <= capacity && layers <= depth && 2 * layers > depth;
  }

  /** The array for a layer's values, all missing so far. */
  float[] values(int layer, int count) {
    float[] values = store.buffer(layer);
    Arrays.fill(values, 0, count, Float.NaN);
    return values;
  }

  /** The array for the same layer's variances; empty unless they are needed. */
  float[] variances() {
    return stagedVariances;
  }

  void put(int layer, int count) throws IOException {
    store.put(layer, count);
    if (clips) {
      System.arraycopy(stagedVariances, 0, store.buffer(depth + layer), 0, count);
      store.put(depth + layer, count);
    }
  }

  /** Sets the medians. If it clips, it then adds the samples near them to the sums. */
  void combine(List<Layer> layers, int count, float[] out, Sums sums) throws IOException {
    for (int unused = layers.size(); unused < depth; unused++) {
      values(unused, count);
      put(unused, count);
    }
    for (int from = 0; from < count; from += store.sliceLength()) {
      int length = Math.min(store.sliceLength(), count - from);
      float[][] slices = store.slice(from, length);
      medians.combine(Arrays.copyOf(slices, depth), EQUAL_WEIGHTS, length, out, counts, from);
      if (clips) {
        double[] perElectron =
            layers.stream().mapToDouble(l -> l.gain() > 0 ? 1 / l.gain() : 0).toArray();
        for (int i = 0; i < length; i++) {
          if (counts[from + i] == 2) {
            clipPair(slices, perElectron, i, out[from + i]);
          }
        }
        for (int layer = 0; layer < layers.size(); layer++) {
          clip(slices[layer], slices[depth + layer], perElectron[layer], out, from, length);
          sums.add(from, length, slices[layer], slices[depth + layer]);
        }
      }
    }
  }

  private void clip(
      float[] values,
      float[] variances,
      double perElectron,
      float[] middles,
      int from,
      int length) {
    for (int i = 0; i < length; i++) {
      double median = middles[from + i];
      double variance = variances[i] + Math.abs(median) * perElectron;
      if (counts[from + i] > 2 && isFar(values[i] - median, variance, median)) {
        values[i] = Float.NaN;
      }
    }
  }

  /** Two samples are kept or dropped together. */
  private void clipPair(float[][] slices, double[] perElectron, int i, double median) {
    double difference = 0;
    double variance = 0;
    for (int layer = 0; layer < perElectron.length; layer++) {
      if (!Float.isNaN(slices[layer][i])) {
        difference = slices[layer][i] - difference;
        variance += slices[depth + layer][i] + Math.abs(median) * perElectron[layer];
      }
    }
    for (int layer = 0;
        layer < perElectron.length && isFar(difference, variance, median);
        layer++) {
      slices[layer][i] = Float.NaN;
    }
  }

  private static boolean isFar(double offset, double variance, double median) {
    double excess = Math.abs(offset) - CLIP_SHARE * Math.abs(median);
    return excess > 0 && excess * excess > CLIP_DEVIATIONS * CLIP_DEVIATIONS * variance;
  }

  @Override
  public void close() throws IOException {
    store.close();
  }
}
