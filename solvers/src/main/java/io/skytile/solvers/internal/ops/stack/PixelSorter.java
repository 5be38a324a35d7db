package io.skytile.solvers.internal.ops.stack;

import io.skytile.solvers.internal.ops.kernel.IntNetworks;
import io.skytile.solvers.internal.ops.kernel.Network;
import io.skytile.solvers.internal.ops.kernel.NetworkBuilder;
import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts the values that each of a run of pixels has in all frames. */
final class PixelSorter {
  /** A larger network leaves the cache, and a library sort is then as fast. */
  private static final int MAX_NETWORK_FRAMES = 2048;

  private static final int PLAIN_RUN = 16;

  /** Sorts after every number. */
  private static final int MISSING = Integer.MAX_VALUE;

  private final int run;
  private final @Nullable Network network;
  private final int[] work;
  private final int[] ranks;
  private final int[] counts;

  private PixelSorter(int frames, int run, @Nullable Network network) {
    this.run = run;
    this.network = network;
    work = new int[network == null ? frames * run : network.length()];
    ranks =
        network == null
            ? IntStream.range(0, frames).map(i -> i * run).toArray()
            : network.results();
    counts = new int[run];
  }

  static PixelSorter plain(int frames) {
    return new PixelSorter(frames, PLAIN_RUN, null);
  }

  static PixelSorter fastest(int frames) {
    if (!KernelChoice.AT_ONCE.useVector(frames) || frames > MAX_NETWORK_FRAMES) {
      return plain(frames);
    }
    int run = IntNetworks.RUN;
    NetworkBuilder builder = new NetworkBuilder();
    int[] inputs = IntStream.range(0, frames).map(i -> NetworkBuilder.input(i * run)).toArray();
    return new PixelSorter(frames, run, builder.build(builder.sort(inputs), frames * run, run));
  }

  /** How many pixels one call of {@link #sort} may take. */
  int run() {
    return run;
  }

  void sort(float[][] frames, int from, int pixels) {
    Arrays.fill(counts, frames.length);
    for (int frame = 0; frame < frames.length; frame++) {
      load(frames[frame], from, pixels, frame * run);
    }
    if (network != null) {
      IntNetworks.run(network, work);
      return;
    }
    int[] keys = new int[frames.length];
    for (int pixel = 0; pixel < pixels; pixel++) {
      for (int frame = 0; frame < keys.length; frame++) {
        keys[frame] = work[frame * run + pixel];
      }
      Arrays.sort(keys);
      for (int frame = 0; frame < keys.length; frame++) {
        work[frame * run + pixel] = keys[frame];
      }
    }
  }

  /** How many of a sorted pixel's values are not missing. */
  int count(int pixel) {
    return counts[pixel];
  }

  double value(int pixel, int rank) {
    return Float.intBitsToFloat(Selection.flip(work[ranks[rank] + pixel]));
  }

  /** The median of the values from rank {@code first} up to, but without, {@code end}. */
  double median(int pixel, int first, int end) {
    return (value(pixel, (first + end - 1) / 2) + value(pixel, (first + end) / 2)) / 2;
  }

  private void load(float[] frame, int from, int pixels, int to) {
    for (int pixel = 0; pixel < pixels; pixel++) {
      float value = frame[from + pixel];
      if (Float.isNaN(value)) {
        work[to + pixel] = MISSING;
        counts[pixel]--;
      } else {
        work[to + pixel] = Selection.flip(Float.floatToRawIntBits(value));
      }
    }
  }
}
