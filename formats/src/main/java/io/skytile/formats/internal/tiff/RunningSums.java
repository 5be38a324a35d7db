package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.SampleBytes;

/** Turns differences into values, in place, with wrap-around. */
final class RunningSums {
  private RunningSums() {}

  /**
   * Adds to each little-endian word of {@code size} bytes the one {@code stride} words before it.
   * Each band's sum stays in a register: reading it back from memory would take several cycles.
   */
  static void add(byte[] row, int from, int to, int size, int stride) {
    if (size == 1 && stride == 3) {
      colours(row, from, to);
      return;
    }
    int step = size * stride;
    for (int first = from; first < from + step; first += size) {
      int count = (to - from) / step;
      switch (size) {
        case 1 -> bytes(row, first, step, count);
        case 2 -> shorts(row, first, step, count);
        case 4 -> ints(row, first, step, count);
        default -> longs(row, first, step, count);
      }
    }
  }

  /** The commonest case: a constant step lets the JIT unroll the loop and drop its checks. */
  private static void colours(byte[] row, int from, int to) {
    int red = 0;
    int green = 0;
    int blue = 0;
    for (int i = from; i < to - 2; i += 3) {
      red += row[i];
      green += row[i + 1];
      blue += row[i + 2];
      row[i] = (byte) red;
      row[i + 1] = (byte) green;
      row[i + 2] = (byte) blue;
    }
  }

  private static void bytes(byte[] row, int first, int step, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += row[first + i * step];
      row[first + i * step] = (byte) sum;
    }
  }

  private static void shorts(byte[] row, int first, int step, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += SampleBytes.getShort(row, first + i * step);
      SampleBytes.putShort(row, first + i * step, sum);
    }
  }

  private static void ints(byte[] row, int first, int step, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += SampleBytes.getInt(row, first + i * step);
      SampleBytes.putInt(row, first + i * step, sum);
    }
  }

  private static void longs(byte[] row, int first, int step, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += SampleBytes.getLong(row, first + i * step);
      SampleBytes.putLong(row, first + i * step, sum);
    }
  }
}
