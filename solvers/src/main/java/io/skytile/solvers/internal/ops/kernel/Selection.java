package io.skytile.solvers.internal.ops.kernel;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Order statistics. */
public final class Selection {
  private Selection() {}

  /**
   * In linear time, the key of a 0-based rank among the first {@code count}. Afterwards no key
   * before that position is larger, and none after it is smaller.
   */
  public static long select(long[] keys, int count, int rank) {
    int low = 0;
    int high = count - 1;
    int seed = count;
    while (low < high) {
      // Scattered pivots keep ordered and periodic data from taking quadratic time.
      seed = seed * 1664525 + 1013904223;
      long pivot = keys[low + (int) ((seed & 0xFFFFFFFFL) * (high - low + 1) >>> 32)];
      int left = low;
      int right = high;
      while (left <= right) {
        while (keys[left] < pivot) {
          left++;
        }
        while (keys[right] > pivot) {
          right--;
        }
        if (left <= right) {
          long swapped = keys[left];
          keys[left++] = keys[right];
          keys[right--] = swapped;
        }
      }
      low = right < rank ? left : low;
      high = rank < left ? right : high;
    }
    return keys[rank];
  }

  /** The lower of the middle two keys, once {@link #select} has placed rank {@code count / 2}. */
  public static long lowerMiddle(long[] keys, int count) {
    long lower = keys[(count - 1) / 2];
    for (int i = 0; i < (count - 1) / 2; i++) {
      lower = Math.max(lower, keys[i]);
    }
    return lower;
  }

  /** Turns a float's bits into an int that sorts as the float does, and back. */
  public static int flip(int bits) {
    return bits ^ (bits >> 31 & Integer.MAX_VALUE);
  }

  /** Turns a double's bits into a long that sorts as the double does, and back. */
  public static long flip(long bits) {
    return bits ^ (bits >> 63 & Long.MAX_VALUE);
  }

  /** Of at least one value. */
  public static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Sorts the first {@code count} values in place. */
  public static float median(float[] values, int count) {
    Arrays.sort(values, 0, count);
    return (float) (((double) values[(count - 1) / 2] + values[count / 2]) / 2);
  }
}
