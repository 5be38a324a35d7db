package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.solvers.internal.deconvolve.Group.Status;
import io.skytile.solvers.internal.engine.resident.Partition;
import io.skytile.solvers.internal.engine.resident.Partitions;
import io.skytile.solvers.internal.ops.kernel.Selection;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The noise, from the median absolute deviation of all finite stamps. Each median is exact, and
 * takes two histograms: of the leading half of the values' bits, then of the rest.
 */
final class NoiseEstimate {
  private static final double DEVIATIONS_PER_MAD = 1.4826;
  private static final int HALF_BITS = 16;
  private static final int BINS = 1 << HALF_BITS;
  static final long RESULT_BYTES = 2L * BINS * Long.BYTES;

  /** The values whose median is sought: pixels, or their distances from a centre. */
  private record Values(boolean skipZeros, boolean distances, double centre)
      implements Serializable {}

  /** The bin that holds a rank, and the rank within it. */
  private record Place(int bin, long rank) {}

  private NoiseEstimate() {}

  /** Where most pixels are exactly 0 the plain estimate is 0 too, so those are then left out. */
  static double of(Partitions partitions) throws IOException {
    double noise = deviation(partitions, false);
    return noise > 0 ? noise : deviation(partitions, true);
  }

  private static double deviation(Partitions partitions, boolean skipZeros) throws IOException {
    double centre = median(partitions, new Values(skipZeros, false, 0));
    return DEVIATIONS_PER_MAD * median(partitions, new Values(skipZeros, true, centre));
  }

  /** 0 if there are no values. */
  private static double median(Partitions partitions, Values values) throws IOException {
    long[] leading =
        partitions.inspect(partition -> leading(partition, values), NoiseEstimate::add);
    long count = Arrays.stream(leading).sum();
    if (count == 0) {
      return 0;
    }
    Place low = find(leading, 0, (count - 1) / 2);
    Place high = find(leading, 0, count / 2);
    int lowBin = low.bin();
    int highBin = high.bin();
    long[] trailing =
        partitions.inspect(
            partition -> trailing(partition, values, lowBin, highBin), NoiseEstimate::add);
    double below = value(lowBin << HALF_BITS | find(trailing, 0, low.rank()).bin());
    double above = value(highBin << HALF_BITS | find(trailing, BINS, high.rank()).bin());
    return (below + above) / 2;
  }

  private static long[] leading(Partition partition, Values values) {
    long[] counts = new long[BINS];
    for (Group group : Group.of(partition)) {
      for (int key : keys(group, values)) {
        counts[key >>> HALF_BITS]++;
      }
    }
    return counts;
  }

  /** Two histograms in a row, as the two middle values may have different leading bits. */
  private static long[] trailing(Partition partition, Values values, int lowBin, int highBin) {
    long[] counts = new long[2 * BINS];
    for (Group group : Group.of(partition)) {
      for (int key : keys(group, values)) {
        if (key >>> HALF_BITS == lowBin) {
          counts[key & (BINS - 1)]++;
        }
        if (key >>> HALF_BITS == highBin) {
          counts[BINS + (key & (BINS - 1))]++;
        }
      }
    }
    return counts;
  }

  /** The values' bits, changed so that unsigned order is numerical order. */
  private static int[] keys(Group group, Values values) {
    float[] pixels = group.observed();
    int[] keys = new int[pixels.length];
    int count = 0;
    for (int lane = 0; lane < group.count(); lane++) {
      if (group.status(lane) == Status.NOT_FINITE) {
        continue;
      }
      for (int i = lane; i < pixels.length; i += LANES) {
        if (!values.skipZeros() || pixels[i] != 0) {
          float value =
              values.distances() ? (float) Math.abs(pixels[i] - values.centre()) : pixels[i];
          keys[count++] = Selection.flip(Float.floatToRawIntBits(value)) ^ Integer.MIN_VALUE;
        }
      }
    }
    return count == keys.length ? keys : Arrays.copyOf(keys, count);
  }

  private static float value(int key) {
    return Float.intBitsToFloat(Selection.flip(key ^ Integer.MIN_VALUE));
  }

  private static Place find(long[] counts, int from, long rank) {
    int bin = 0;
    long left = rank;
    for (; left >= counts[from + bin]; bin++) {
      left -= counts[from + bin];
    }
    return new Place(bin, left);
  }

  private static long[] add(long[] total, long[] more) {
    for (int i = 0; i < total.length; i++) {
      total[i] += more[i];
    }
    return total;
  }
}
