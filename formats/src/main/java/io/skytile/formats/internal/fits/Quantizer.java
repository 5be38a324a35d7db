package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.SampleBytes;
import java.util.Arrays;

/** Turns rows of floats into 32-bit integers with SUBTRACTIVE_DITHER_1. Not thread-safe. */
final class Quantizer {
  /** ZDITHER0. It is fixed, so that the same input gives the same file. */
  static final int SEED = 1;

  /** Turns the median of |2b - a - c| into the deviation of Gaussian noise. */
  private static final double MEDIAN_TO_SIGMA = 0.6052697;

  private static final int MIN_DIFFERENCES = 5;
  private static final int MAX_DIFFERENCES = 512;
  private static final double MAX_STEPS = 2e9;

  private final int bytes;
  private final double level;
  private final double[] values;
  private final double[] present;
  private final double[] differences = new double[MAX_DIFFERENCES];
  private final byte[] integers;
  private double scale;
  private double zero;

  Quantizer(int count, int bytes, double level) {
    this.bytes = bytes;
    this.level = level;
    this.values = new double[count];
    this.present = new double[count];
    this.integers = new byte[4 * count];
  }

  /** The last row's little-endian integers. */
  byte[] integers() {
    return integers;
  }

  double scale() {
    return scale;
  }

  double zero() {
    return zero;
  }

  /**
   * Quantises the row that is a 0-based tile of its image. False if it must be kept exactly: it has
   * no measurable noise, or too wide a range.
   */
  boolean quantize(byte[] samples, int offset, long tile) {
    int count = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      double value = FitsSamples.floatAt(samples, offset + i * bytes, bytes);
      values[i] = value;
      if (!Double.isNaN(value)) {
        present[count++] = value;
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
    }
    scale = noise(count) / level;
    zero = least;
    if (!(scale > 0 && (most - least) / scale < MAX_STEPS && Double.isFinite(scale))) {
      return false;
    }
    dither(tile);
    return true;
  }

  private double noise(int count) {
    int available = count - 4;
    if (available < MIN_DIFFERENCES) {
      return 0;
    }
    int taken = Math.min(available, MAX_DIFFERENCES);
    for (int i = 0; i < taken; i++) {
      int at = (int) ((long) i * available / taken);
      differences[i] = Math.abs(2 * present[at + 2] - present[at] - present[at + 4]);
    }
    Arrays.sort(differences, 0, taken);
    return MEDIAN_TO_SIGMA * differences[taken / 2];
  }

  private void dither(long tile) {
    long run = tile + SEED - 1;
    int next = Dither.startOfRun(run);
    for (int i = 0; i < values.length; i++) {
      double steps = (values[i] - zero) / scale + Dither.at(next) - 0.5;
      SampleBytes.put(
          integers, 4 * i, 4, Double.isNaN(steps) ? Dither.NULL_VALUE : (int) Math.rint(steps));
      if (++next == Dither.PERIOD) {
        next = Dither.startOfRun(++run);
      }
    }
  }
}
