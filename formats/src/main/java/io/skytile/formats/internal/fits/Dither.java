package io.skytile.formats.internal.fits;

/** The sequence of pseudo-random numbers that the FITS standard fixes for subtractive dither. */
public final class Dither {
  /** The length of the sequence. */
  public static final int PERIOD = 10_000;

  /** The quantised value that stands for NaN. */
  public static final int NULL_VALUE = -2147483647;

  /** The quantised value that stands for an exact zero under SUBTRACTIVE_DITHER_2. */
  public static final int ZERO_VALUE = -2147483646;

  private static final float[] SEQUENCE = generate();

  private Dither() {}

  private static float[] generate() {
    float[] sequence = new float[PERIOD];
    long seed = 1;
    for (int i = 0; i < PERIOD; i++) {
      seed = 16807 * seed % Integer.MAX_VALUE;
      sequence[i] = (float) ((double) seed / Integer.MAX_VALUE);
    }
    return sequence;
  }

  /** A number between 0 and 1; {@code index} is below {@link #PERIOD}. */
  public static float at(int index) {
    return SEQUENCE[index];
  }

  /**
   * Where a run of dither values starts; it goes on to the end of the sequence.
   *
   * @param run for a tile's first run, its 0-based number plus ZDITHER0 less 1; then one more
   */
  public static int startOfRun(long run) {
    return (int) (SEQUENCE[Math.floorMod(run, PERIOD)] * 500);
  }
}
