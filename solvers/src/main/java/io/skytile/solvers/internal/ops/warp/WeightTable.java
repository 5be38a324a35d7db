package io.skytile.solvers.internal.ops.warp;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A kernel's weights along one axis, at even steps of a position's fraction. Between two steps they
 * are linear, which errs by less than 10^-6.
 */
public final class WeightTable {
  /** The taps that one vector holds. Rows are padded with zeros to a multiple of it. */
  static final int LANES = 8;

  private static final int STEPS = 1024;
  private static final Map<Kernel, WeightTable> UNWIDENED = new ConcurrentHashMap<>();

  /** The first tap lies {@code taps / 2 - 1} before a position's whole part. */
  public final int taps;

  final int steps;

  /** The length of the weights of one step. They are followed by their rise to the next step. */
  final int row;

  final float[] entries;

  private WeightTable(Kernel kernel, double scale) {
    taps = taps(kernel, scale);
    steps = Math.max(16, Integer.highestOneBit((int) (STEPS * Math.min(1, 2 * scale))));
    row = (taps + LANES - 1) / LANES * LANES;
    entries = new float[2 * row * steps];
    double[] here = weights(kernel, scale, 0);
    for (int step = 0; step < steps; step++) {
      double[] next = weights(kernel, scale, (step + 1.0) / steps);
      for (int tap = 0; tap < taps; tap++) {
        entries[2 * row * step + tap] = (float) here[tap];
        entries[2 * row * step + row + tap] = (float) (next[tap] - here[tap]);
      }
      here = next;
    }
  }

  /** Takes a scale below 1 to widen the kernel by its inverse. */
  public static WeightTable of(Kernel kernel, double scale) {
    return scale == 1
        ? UNWIDENED.computeIfAbsent(kernel, first -> new WeightTable(kernel, 1))
        : new WeightTable(kernel, scale);
  }

  static int taps(Kernel kernel, double scale) {
    return Math.max(1, 2 * (int) Math.ceil(kernel.radius() / scale - 1e-9));
  }

  private double[] weights(Kernel kernel, double scale, double fraction) {
    double[] weights = new double[taps];
    double sum = 0;
    for (int tap = 0; tap < taps; tap++) {
      int pixel = tap - taps / 2 + 1;
      weights[tap] = kernel.weight((pixel - fraction) * scale);
      sum += weights[tap];
    }
    for (int tap = 0; tap < taps; tap++) {
      weights[tap] /= sum;
    }
    return weights;
  }

  /** Fills in the weights of the samples around a position, and returns the first one's index. */
  public int weigh(double position, double[] weights) {
    double whole = Math.floor(position);
    float fraction = Math.min((float) (position - whole), Math.nextDown(1f));
    for (int tap = 0; tap < taps; tap++) {
      weights[tap] = weight(entry(fraction), rest(fraction), tap);
    }
    return (int) whole - taps / 2 + 1;
  }

  /** Where the weights for a fraction start. */
  int entry(float fraction) {
    return 2 * row * (int) (fraction * steps);
  }

  /** How far a fraction lies from its step towards the next. */
  float rest(float fraction) {
    float place = fraction * steps;
    return place - (int) place;
  }

  float weight(int entry, float rest, int tap) {
    return entries[entry + tap] + entries[entry + row + tap] * rest;
  }
}
