package io.skytile.solvers.internal.engine.resident;

/**
 * A run of items, such as stamps or samples, with everything that a solver keeps for them. The
 * layout of the arrays is the solver's own; each should stay within a few megabytes.
 *
 * @param first the index of the first item
 * @param fixed what was read or derived from the inputs; it must not change after loading
 * @param state what updates change
 * @param checksum the sum of {@link #checksum(int, float[], int, int)} over the items' inputs
 */
public record Partition(int first, int count, float[][] fixed, float[][] state, long checksum) {
  /** A hash of one item's values. Sums of these do not depend on how items are partitioned. */
  public static long checksum(int item, float[] values, int from, int length) {
    long hash = item + 1L;
    for (int i = from; i < from + length; i++) {
      hash = 31 * hash + Float.floatToIntBits(values[i]);
    }
    hash = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
    return hash ^ (hash >>> 29);
  }
}
