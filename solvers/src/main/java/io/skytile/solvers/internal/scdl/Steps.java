package io.skytile.solvers.internal.scdl;

import static io.skytile.solvers.internal.scdl.Admm.C;
import static io.skytile.solvers.internal.scdl.Admm.C3;
import static io.skytile.solvers.internal.scdl.Admm.TOTAL;

import io.skytile.tiling.internal.simd.KernelChoice;

/**
 * The element-wise steps on blocks of codes, each fused into one sweep.
 *
 * <p>Multipliers are kept divided by their penalties: z1 = y1/c, z2 = y2/c and z3 = y3/c3. Between
 * iterations a code array holds the right side of its next solve, divided by c + c3, so neither the
 * codes nor their sparse copies are stored.
 */
final class Steps {
  static final float OWN = C / TOTAL;
  static final float COUPLED = C3 / TOTAL;

  private Steps() {}

  /** Adds the new high codes to the low side's right side. */
  static void couple(float[] high, float[] low) {
    for (int i = 0; i < low.length; i++) {
      low[i] += COUPLED * high[i];
    }
  }

  /** Thresholds both codes, steps the multipliers, and leaves the next right sides. */
  static void advance(Admm admm, float[] high, float[] low, float[] z1, float[] z2, float[] z3) {
    if (KernelChoice.AT_ONCE.useVector(high.length)) {
      VectorSteps.advance(admm, high, low, z1, z2, z3);
    } else {
      plainAdvance(admm, high, low, z1, z2, z3);
    }
  }

  /**
   * One step of coding alone: the code gives way to {@code q + keep * z}, with its sparse copy q
   * and the new multiplier z. That is the next right side if {@code keep} is 1.
   */
  static void shrink(float threshold, float keep, float[] code, float[] z) {
    if (KernelChoice.AT_ONCE.useVector(code.length)) {
      VectorSteps.shrink(threshold, keep, code, z);
    } else {
      plainShrink(threshold, keep, code, z);
    }
  }

  static void plainAdvance(
      Admm admm, float[] high, float[] low, float[] z1, float[] z2, float[] z3) {
    for (int i = 0; i < high.length; i++) {
      float wh = high[i];
      float wl = low[i];
      float p = soft(wh - z1[i], admm.threshold());
      float q = soft(wl - z2[i], admm.threshold());
      z1[i] += admm.rate() * (p - wh);
      z2[i] += admm.rate() * (q - wl);
      z3[i] += admm.rate() * (wh - wl);
      high[i] = OWN * (z1[i] + p) + COUPLED * (wl - z3[i]);
      low[i] = OWN * (z2[i] + q) + admm.sign() * COUPLED * z3[i];
    }
  }

  static void plainShrink(float threshold, float keep, float[] code, float[] z) {
    for (int i = 0; i < code.length; i++) {
      float shifted = code[i] - z[i];
      float q = soft(shifted, threshold);
      z[i] = q - shifted;
      code[i] = q + keep * z[i];
    }
  }

  private static float soft(float value, float threshold) {
    return value - Math.max(-threshold, Math.min(threshold, value));
  }
}
