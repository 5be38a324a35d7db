package io.skytile.solvers.internal.scdl;

import io.skytile.solvers.internal.linalg.FloatMatrix;

/** The layout of a block of samples. */
final class Blocks {
  /** Three vectors of AVX-512, or twice three of AVX2. */
  static final int WIDTH = 48;

  /** The product kernel writes this many rows at once, so a block is padded to a multiple. */
  static final int ROW_GROUP = 4;

  private Blocks() {}

  static int padded(int rows) {
    return (rows + ROW_GROUP - 1) / ROW_GROUP * ROW_GROUP;
  }

  static float[] allocate(int rows) {
    return new float[padded(rows) * WIDTH];
  }

  static FloatMatrix view(float[] block, int rows) {
    return FloatMatrix.of(block, rows, WIDTH);
  }

  /** The blocks that so many samples fill. */
  static int count(int samples) {
    return (samples + WIDTH - 1) / WIDTH;
  }

  /** Multiplies each column by its factor. */
  static void scaleColumns(float[] block, float[] factors) {
    for (int row = 0; row < block.length; row += WIDTH) {
      for (int lane = 0; lane < WIDTH; lane++) {
        block[row + lane] *= factors[lane];
      }
    }
  }
}
