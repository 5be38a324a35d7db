package io.skytile.solvers.internal.scdl;

import static io.skytile.solvers.internal.scdl.Blocks.WIDTH;

import io.skytile.solvers.internal.linalg.DoubleMatrix;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits low samples into an affine prediction, a contrast, and a shape that is left to code.
 *
 * @param affine null for the published method, which codes the samples as they are
 */
record Preparation(int values, double unit, @Nullable PackedMatrix affine) implements Serializable {
  /** Keeps the noise of flat samples from being blown up to a shape. */
  private static final float LEAST_CONTRAST = 0.1f;

  static Preparation of(int values, double unit, @Nullable DoubleMatrix affine) {
    return new Preparation(
        values, unit, affine == null ? null : PackedMatrix.of(affine.transposed(), 1));
  }

  /**
   * Fills the last three blocks, in multiples of the unit.
   *
   * @param low the samples, followed by a row of ones; a column of zeros gives zeros
   */
  void split(float[] low, float[] base, float[] contrast, float[] shape) {
    float[] scaled = Arrays.copyOf(low, (values + 1) * WIDTH);
    for (int i = 0; i < values * WIDTH; i++) {
      scaled[i] = (float) (low[i] / unit);
    }
    Arrays.fill(base, 0);
    if (affine == null) {
      Arrays.fill(contrast, 1);
      System.arraycopy(scaled, 0, shape, 0, values * WIDTH);
      return;
    }
    affine.addProduct(scaled, base);
    for (int lane = 0; lane < WIDTH; lane++) {
      double sum = 0;
      for (int i = lane; i < values * WIDTH; i += WIDTH) {
        sum += scaled[i];
      }
      double mean = sum / values;
      double squares = 0;
      for (int i = lane; i < values * WIDTH; i += WIDTH) {
        squares += (scaled[i] - mean) * (scaled[i] - mean);
      }
      contrast[lane] = Math.max(LEAST_CONTRAST, (float) Math.sqrt(squares));
      for (int i = lane; i < values * WIDTH; i += WIDTH) {
        shape[i] = (float) (scaled[i] - mean) / contrast[lane];
      }
    }
  }
}
