package io.skytile.solvers.internal.ops.change;

import io.skytile.tiling.internal.simd.KernelChoice;
import java.util.stream.IntStream;

/**
 * The row kernels of a log-ratio. The logarithm is a series, good to 1e-11 relative, because the
 * JDK's vector one gives other bits once it is compiled.
 */
final class Decibels {
  static final double PER_NEPER = 10 / Math.log(10);
  static final double PER_OCTAVE = PER_NEPER * Math.log(2);
  static final int FRACTION_BITS = 52;

  /** Taking these bits away leaves in the exponent's place the nearest power of two. */
  static final long ROOT_OF_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

  /** With s = (x - 1) / (x + 1), ln x = 2 (s + s^3/3 + s^5/5 + ...). */
  static final double[] TERMS =
      IntStream.range(0, 7).mapToDouble(n -> 2 * PER_NEPER / (2 * n + 1)).toArray();

  private static final KernelChoice RAMP = KernelChoice.rampedOver(1 << 25);

  private Decibels() {}

  /** Fills a row for each date, with 0 in both where either is missing. */
  static void pair(float[] a, float[] b, int from, double[] first, double[] second) {
    int share = RAMP.vectorShare(first.length);
    int done = share > 0 ? VectorDecibels.pair(a, b, from, first, second, share) : 0;
    plainPair(a, b, from, first, second, done);
  }

  static void plainPair(float[] a, float[] b, int from, double[] first, double[] second, int done) {
    for (int i = done; i < first.length; i++) {
      boolean missing = Float.isNaN(a[from + i]) || Float.isNaN(b[from + i]);
      first[i] = missing ? 0 : a[from + i];
      second[i] = missing ? 0 : b[from + i];
    }
  }

  /**
   * Replaces {@code after} by its ratio to {@code before} in decibels, and spoils {@code before}.
   * The result is NaN unless both are positive and their ratio is a normal double.
   */
  static void ofRatios(double[] after, double[] before) {
    int share = RAMP.vectorShare(after.length);
    plainRatios(after, before, share > 0 ? VectorDecibels.ofRatios(after, before, share) : 0);
  }

  static void plainRatios(double[] after, double[] before, int done) {
    for (int i = done; i < after.length; i++) {
      double ratio = after[i] / before[i];
      long bits = Double.doubleToRawLongBits(ratio);
      long octaves = (bits - ROOT_OF_HALF) >> FRACTION_BITS;
      double rest = Double.longBitsToDouble(bits - (octaves << FRACTION_BITS));
      double s = (rest - 1) / (rest + 1);
      double q = s * s;
      double tail = ((q * TERMS[6] + TERMS[5]) * q + TERMS[4]) * q + TERMS[3];
      double series = ((tail * q + TERMS[2]) * q + TERMS[1]) * q + TERMS[0];
      boolean valid = before[i] > 0 && ratio >= Double.MIN_NORMAL && ratio <= Double.MAX_VALUE;
      after[i] = valid ? (double) octaves * PER_OCTAVE + series * s : Double.NaN;
    }
  }
}
