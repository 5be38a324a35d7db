package io.skytile.solvers.internal.ops.filter;

import io.skytile.tiling.internal.simd.KernelChoice;
import java.util.Arrays;

/**
 * One pass of a symmetric filter: {@code weights[t]} applies to the samples whose offsets are
 * {@code t} before and after the middle one.
 *
 * <p>Both twins add from the outermost pair inwards and neither fuses a multiplication, so they
 * agree to the bit on any processor.
 */
final class Symmetric {
  private Symmetric() {}

  /** Filters {@code count} adjacent samples; false if no result is NaN. */
  static boolean pass(
      float[] in, int from, int[] offsets, float[] weights, float[] out, int to, int count) {
    return KernelChoice.AT_ONCE.useVector(count) && count >= VectorSymmetric.MIN_COUNT
        ? VectorSymmetric.pass(in, from, offsets, weights, out, to, count)
        : plainPass(in, from, offsets, weights, out, to, count);
  }

  /** Two passes at once: the lower one's offsets start at the second, so there is one more. */
  static void passTwice(
      float[] in,
      int from,
      int[] offsets,
      float[] weights,
      float[] upper,
      float[] lower,
      int to,
      int count) {
    if (KernelChoice.AT_ONCE.useVector(count) && count >= VectorSymmetric.MIN_COUNT) {
      VectorSymmetric.passTwice(in, from, offsets, weights, upper, lower, to, count);
    } else {
      plainPass(in, from, offsets, weights, upper, to, count);
      plainPass(
          in, from, Arrays.copyOfRange(offsets, 1, offsets.length), weights, lower, to, count);
    }
  }

  /** Like {@link #pass} with zeros for NaN, and also sums the weights of the other samples. */
  static void maskedPass(
      float[] in,
      int from,
      int[] offsets,
      float[] weights,
      float[] sums,
      float[] shares,
      int count) {
    if (KernelChoice.AT_ONCE.useVector(count) && count >= VectorSymmetric.MIN_COUNT) {
      VectorSymmetric.maskedPass(in, from, offsets, weights, sums, shares, count);
    } else {
      plainMaskedPass(in, from, offsets, weights, sums, shares, count);
    }
  }

  static boolean plainPass(
      float[] in, int from, int[] offsets, float[] weights, float[] out, int to, int count) {
    int radius = weights.length - 1;
    boolean anyNan = false;
    for (int i = 0; i < count; i++) {
      float sum = 0;
      for (int tap = radius; tap > 0; tap--) {
        sum +=
            (in[from + i + offsets[radius - tap]] + in[from + i + offsets[radius + tap]])
                * weights[tap];
      }
      sum += in[from + i + offsets[radius]] * weights[0];
      out[to + i] = sum;
      anyNan |= Float.isNaN(sum);
    }
    return anyNan;
  }

  static void plainMaskedPass(
      float[] in,
      int from,
      int[] offsets,
      float[] weights,
      float[] sums,
      float[] shares,
      int count) {
    int radius = weights.length - 1;
    for (int i = 0; i < count; i++) {
      float sum = 0;
      float share = 0;
      for (int tap = -radius; tap <= radius; tap++) {
        float value = in[from + i + offsets[radius + tap]];
        if (!Float.isNaN(value)) {
          sum += value * weights[Math.abs(tap)];
          share += weights[Math.abs(tap)];
        }
      }
      sums[i] = sum;
      shares[i] = share;
    }
  }
}
