package io.skytile.solvers.internal.scdl;

import io.skytile.solvers.internal.engine.resident.Partition;

/**
 * One block of a partition. A sample that is absent, or pads the last block, is zero throughout,
 * and so adds to no sum.
 *
 * @param rawLow the low samples as they were read, then a row that is 1 for those that are present
 * @param highCodes with {@code lowCodes} and the multipliers, as {@link Steps} describes
 */
record SampleBlock(
    float[] rawLow,
    float[] rawHigh,
    float[] low,
    float[] high,
    float[] contrast,
    float[] highCodes,
    float[] lowCodes,
    float[] z1,
    float[] z2,
    float[] z3) {
  static final int FIXED_ARRAYS = 2;
  static final int STATE_ARRAYS = 8;

  static SampleBlock of(Partition partition, int block) {
    float[][] fixed = partition.fixed();
    float[][] state = partition.state();
    int f = block * FIXED_ARRAYS;
    int s = block * STATE_ARRAYS;
    return new SampleBlock(
        fixed[f],
        fixed[f + 1],
        state[s],
        state[s + 1],
        state[s + 2],
        state[s + 3],
        state[s + 4],
        state[s + 5],
        state[s + 6],
        state[s + 7]);
  }

  /** The rows of each array of the state, in the order of the components. */
  static int[] stateRows(Shape shape) {
    int atoms = shape.atoms();
    return new int[] {shape.low(), shape.high(), 1, atoms, atoms, atoms, atoms, atoms};
  }

  boolean isPresent(int lane, Shape shape) {
    return rawLow[shape.low() * Blocks.WIDTH + lane] != 0;
  }
}
