package io.skytile.solvers.internal.ops.kernel;

/**
 * A fixed sequence of comparisons between runs of keys in one work array. It is data, not generated
 * code, so any window shares one small loop that the JIT compiles at once.
 *
 * @param steps four offsets a comparison: its operands, and where the smaller and the larger go
 *     ({@link #UNUSED} if nothing reads it)
 * @param results the offset of each result
 * @param length the length of the work array
 */
public record Network(int[] steps, int[] results, int length) {
  public static final int UNUSED = -1;
}
