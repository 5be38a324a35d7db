package io.skytile.solvers.internal.ops.warp;

/**
 * The plain sums of the usual kernels for one pixel. They add in the order of {@link TapSums}. Both
 * axes share the table, and x and y are fractions.
 *
 * <p>They are written out, since constant offsets let the JIT check the bounds of a row only once.
 */
final class SquareTaps {
  private SquareTaps() {}

  static float four(float[] pixels, int first, int width, WeightTable table, float x, float y) {
    float[] entries = table.entries;
    int entry = table.entry(y);
    float rest = table.rest(y);
    float w0 = weight(entries, entry, rest, 0);
    float w1 = weight(entries, entry, rest, 1);
    float w2 = weight(entries, entry, rest, 2);
    float w3 = weight(entries, entry, rest, 3);
    int row1 = first + width;
    int row2 = row1 + width;
    int row3 = row2 + width;
    entry = table.entry(x);
    rest = table.rest(x);
    float column0 = pixels[first] * w0 + pixels[row1] * w1 + pixels[row2] * w2 + pixels[row3] * w3;
    float column1 =
        pixels[first + 1] * w0
            + pixels[row1 + 1] * w1
            + pixels[row2 + 1] * w2
            + pixels[row3 + 1] * w3;
    float column2 =
        pixels[first + 2] * w0
            + pixels[row1 + 2] * w1
            + pixels[row2 + 2] * w2
            + pixels[row3 + 2] * w3;
    float column3 =
        pixels[first + 3] * w0
            + pixels[row1 + 3] * w1
            + pixels[row2 + 3] * w2
            + pixels[row3 + 3] * w3;
    return (column0 * weight(entries, entry, rest, 0) + column1 * weight(entries, entry, rest, 1))
        + (column2 * weight(entries, entry, rest, 2) + column3 * weight(entries, entry, rest, 3));
  }

  static float six(float[] pixels, int first, int width, WeightTable table, float x, float y) {
    float[] entries = table.entries;
    int entry = table.entry(y);
    float rest = table.rest(y);
    float w0 = weight(entries, entry, rest, 0);
    float w1 = weight(entries, entry, rest, 1);
    float w2 = weight(entries, entry, rest, 2);
    float w3 = weight(entries, entry, rest, 3);
    float w4 = weight(entries, entry, rest, 4);
    float w5 = weight(entries, entry, rest, 5);
    int row1 = first + width;
    int row2 = row1 + width;
    int row3 = row2 + width;
    int row4 = row3 + width;
    int row5 = row4 + width;
    entry = table.entry(x);
    rest = table.rest(x);
    float column0 =
        pixels[first] * w0
            + pixels[row1] * w1
            + pixels[row2] * w2
            + pixels[row3] * w3
            + pixels[row4] * w4
            + pixels[row5] * w5;
    float column1 =
        pixels[first + 1] * w0
            + pixels[row1 + 1] * w1
            + pixels[row2 + 1] * w2
            + pixels[row3 + 1] * w3
            + pixels[row4 + 1] * w4
            + pixels[row5 + 1] * w5;
    float column2 =
        pixels[first + 2] * w0
            + pixels[row1 + 2] * w1
            + pixels[row2 + 2] * w2
            + pixels[row3 + 2] * w3
            + pixels[row4 + 2] * w4
            + pixels[row5 + 2] * w5;
    float column3 =
        pixels[first + 3] * w0
            + pixels[row1 + 3] * w1
            + pixels[row2 + 3] * w2
            + pixels[row3 + 3] * w3
            + pixels[row4 + 3] * w4
            + pixels[row5 + 3] * w5;
    float column4 =
        pixels[first + 4] * w0
            + pixels[row1 + 4] * w1
            + pixels[row2 + 4] * w2
            + pixels[row3 + 4] * w3
            + pixels[row4 + 4] * w4
            + pixels[row5 + 4] * w5;
    float column5 =
        pixels[first + 5] * w0
            + pixels[row1 + 5] * w1
            + pixels[row2 + 5] * w2
            + pixels[row3 + 5] * w3
            + pixels[row4 + 5] * w4
            + pixels[row5 + 5] * w5;
    return (column0 * weight(entries, entry, rest, 0) + column1 * weight(entries, entry, rest, 1))
        + (column2 * weight(entries, entry, rest, 2) + column3 * weight(entries, entry, rest, 3))
        + (column4 * weight(entries, entry, rest, 4) + column5 * weight(entries, entry, rest, 5));
  }

  /** As {@link WeightTable#weight}, for a table whose rows are one vector long. */
  private static float weight(float[] entries, int entry, float rest, int tap) {
    return entries[entry + tap] + entries[entry + (WeightTable.LANES + tap)] * rest;
  }
}
