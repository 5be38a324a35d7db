package io.skytile.solvers.internal.ops.filter.median;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The 3x3 and 5x5 networks in registers, for 8- and 16-bit samples; see {@link KeyRows}. The loops
 * call no helpers: past a certain size the JIT stops inlining those, and then allocates every
 * vector.
 */
final class ShortMedians {
  private static final VectorSpecies<Short> SPECIES = ShortVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private ShortMedians() {}

  static void of3x3(
      short[] work,
      int upper,
      int lower,
      int stride,
      int count,
      short bias,
      byte[] out,
      int top,
      int bottom) {
    for (int i = 0; i < count; i += LANES) {
      ShortVector a = ShortVector.fromArray(SPECIES, work, upper + stride + i);
      ShortVector b = ShortVector.fromArray(SPECIES, work, upper + stride + i + 1);
      ShortVector c = ShortVector.fromArray(SPECIES, work, upper + stride + i + 2);
      ShortVector d = ShortVector.fromArray(SPECIES, work, lower + i);
      ShortVector e = ShortVector.fromArray(SPECIES, work, lower + i + 1);
      ShortVector f = ShortVector.fromArray(SPECIES, work, lower + i + 2);
      // With each row sorted, the median is the middle one of the largest low, the middle
      // middle and the smallest high. Both windows hold these two rows.
      ShortVector low = a.min(b).min(c).max(d.min(e).min(f));
      ShortVector high = a.max(b).max(c).min(d.max(e).max(f));
      ShortVector first = a.min(b).max(a.max(b).min(c));
      ShortVector second = d.min(e).max(d.max(e).min(f));
      ShortVector lowMiddle = first.min(second);
      ShortVector highMiddle = first.max(second);
      for (int row = 1; row >= 0; row--) {
        int third = (row == 0 ? upper : lower + stride) + i;
        ShortVector left = ShortVector.fromArray(SPECIES, work, third);
        ShortVector centre = ShortVector.fromArray(SPECIES, work, third + 1);
        ShortVector right = ShortVector.fromArray(SPECIES, work, third + 2);
        ShortVector less = left.min(centre);
        ShortVector more = left.max(centre);
        ShortVector x = low.max(less.min(right));
        ShortVector y = lowMiddle.max(highMiddle.min(less.max(more.min(right))));
        ShortVector z = high.min(more.max(right));
        ShortVector median = x.min(y).max(x.max(y).min(z));
        median
            .lanewise(VectorOperators.XOR, bias)
            .reinterpretAsBytes()
            .intoArray(out, ((row == 0 ? top : bottom) + i) * Short.BYTES);
      }
    }
  }

  /** Sorts each column of the first five rows. */
  static void sortColumns(short[] work, int stride, int count, int to) {
    for (int i = 0; i < count; i += LANES) {
      ShortVector a = ShortVector.fromArray(SPECIES, work, i);
      ShortVector b = ShortVector.fromArray(SPECIES, work, i + stride);
      ShortVector c = ShortVector.fromArray(SPECIES, work, i + 2 * stride);
      ShortVector d = ShortVector.fromArray(SPECIES, work, i + 3 * stride);
      ShortVector e = ShortVector.fromArray(SPECIES, work, i + 4 * stride);
      ShortVector low = a.min(b).max(c.min(d));
      ShortVector high = a.max(b).min(c.max(d));
      a.min(b).min(c.min(d)).min(e).intoArray(work, to + i);
      low.min(high).min(e).max(a.min(b).min(c.min(d))).intoArray(work, to + stride + i);
      low.max(high).min(e).max(low.min(high)).intoArray(work, to + 2 * stride + i);
      a.max(b).max(c.max(d)).min(e).max(low.max(high)).intoArray(work, to + 3 * stride + i);
      a.max(b).max(c.max(d)).max(e).intoArray(work, to + 4 * stride + i);
    }
  }

  /**
   * With its columns and then its rows sorted, a window's median is the middle one of three: the
   * median of the rising diagonal, the largest key just below that, and the smallest just above.
   */
  static void of5x5(short[] work, int sorted, int stride, int count, int to) {
    for (int i = 0; i < count; i += LANES) {
      int row = sorted + i;
      ShortVector a = ShortVector.fromArray(SPECIES, work, row);
      ShortVector b = ShortVector.fromArray(SPECIES, work, row + 1);
      ShortVector c = ShortVector.fromArray(SPECIES, work, row + 2);
      ShortVector d = ShortVector.fromArray(SPECIES, work, row + 3);
      ShortVector e = ShortVector.fromArray(SPECIES, work, row + 4);
      ShortVector low = a.min(b).max(c.min(d));
      ShortVector high = a.max(b).min(c.max(d));
      ShortVector below = a.max(b).max(c.max(d)).min(e).max(low.max(high));
      ShortVector diagonal0 = a.max(b).max(c.max(d)).max(e);

      row += stride;
      a = ShortVector.fromArray(SPECIES, work, row);
      b = ShortVector.fromArray(SPECIES, work, row + 1);
      c = ShortVector.fromArray(SPECIES, work, row + 2);
      d = ShortVector.fromArray(SPECIES, work, row + 3);
      e = ShortVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      below = below.max(low.max(high).min(e).max(low.min(high)));
      ShortVector diagonal1 = a.max(b).max(c.max(d)).min(e).max(low.max(high));
      ShortVector above = a.max(b).max(c.max(d)).max(e);

      row += stride;
      a = ShortVector.fromArray(SPECIES, work, row);
      b = ShortVector.fromArray(SPECIES, work, row + 1);
      c = ShortVector.fromArray(SPECIES, work, row + 2);
      d = ShortVector.fromArray(SPECIES, work, row + 3);
      e = ShortVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      below = below.max(low.min(high).min(e).max(a.min(b).min(c.min(d))));
      ShortVector diagonal2 = low.max(high).min(e).max(low.min(high));
      above = above.min(a.max(b).max(c.max(d)).min(e).max(low.max(high)));

      row += stride;
      a = ShortVector.fromArray(SPECIES, work, row);
      b = ShortVector.fromArray(SPECIES, work, row + 1);
      c = ShortVector.fromArray(SPECIES, work, row + 2);
      d = ShortVector.fromArray(SPECIES, work, row + 3);
      e = ShortVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      below = below.max(a.min(b).min(c.min(d)).min(e));
      ShortVector diagonal3 = low.min(high).min(e).max(a.min(b).min(c.min(d)));
      above = above.min(low.max(high).min(e).max(low.min(high)));

      row += stride;
      a = ShortVector.fromArray(SPECIES, work, row);
      b = ShortVector.fromArray(SPECIES, work, row + 1);
      c = ShortVector.fromArray(SPECIES, work, row + 2);
      d = ShortVector.fromArray(SPECIES, work, row + 3);
      e = ShortVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      ShortVector diagonal4 = a.min(b).min(c.min(d)).min(e);
      above = above.min(low.min(high).min(e).max(a.min(b).min(c.min(d))));

      low = diagonal0.min(diagonal1).max(diagonal2.min(diagonal3));
      high = diagonal0.max(diagonal1).min(diagonal2.max(diagonal3));
      ShortVector middle = low.max(high).min(diagonal4).max(low.min(high));
      below.max(above).min(middle).max(below.min(above)).intoArray(work, to + i);
    }
  }
}
