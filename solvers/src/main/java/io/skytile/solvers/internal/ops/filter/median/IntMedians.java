package io.skytile.solvers.internal.ops.filter.median;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The 3x3 and 5x5 networks in registers, for 32-bit samples; see {@link KeyRows}. The loops call no
 * helpers: past a certain size the JIT stops inlining those, and then allocates every vector.
 */
final class IntMedians {
  private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private IntMedians() {}

  static void of3x3(
      int[] work,
      int upper,
      int lower,
      int stride,
      int count,
      int bias,
      int flippedIfNegative,
      byte[] out,
      int top,
      int bottom) {
    for (int i = 0; i < count; i += LANES) {
      IntVector a = IntVector.fromArray(SPECIES, work, upper + stride + i);
      IntVector b = IntVector.fromArray(SPECIES, work, upper + stride + i + 1);
      IntVector c = IntVector.fromArray(SPECIES, work, upper + stride + i + 2);
      IntVector d = IntVector.fromArray(SPECIES, work, lower + i);
      IntVector e = IntVector.fromArray(SPECIES, work, lower + i + 1);
      IntVector f = IntVector.fromArray(SPECIES, work, lower + i + 2);
      // With each row sorted, the median is the middle one of the largest low, the middle
      // middle and the smallest high. Both windows hold these two rows.
      IntVector low = a.min(b).min(c).max(d.min(e).min(f));
      IntVector high = a.max(b).max(c).min(d.max(e).max(f));
      IntVector first = a.min(b).max(a.max(b).min(c));
      IntVector second = d.min(e).max(d.max(e).min(f));
      IntVector lowMiddle = first.min(second);
      IntVector highMiddle = first.max(second);
      for (int row = 1; row >= 0; row--) {
        int third = (row == 0 ? upper : lower + stride) + i;
        IntVector left = IntVector.fromArray(SPECIES, work, third);
        IntVector centre = IntVector.fromArray(SPECIES, work, third + 1);
        IntVector right = IntVector.fromArray(SPECIES, work, third + 2);
        IntVector less = left.min(centre);
        IntVector more = left.max(centre);
        IntVector x = low.max(less.min(right));
        IntVector y = lowMiddle.max(highMiddle.min(less.max(more.min(right))));
        IntVector z = high.min(more.max(right));
        IntVector median = x.min(y).max(x.max(y).min(z));
        median
            .lanewise(
                VectorOperators.XOR,
                median.lanewise(VectorOperators.ASHR, 31).and(flippedIfNegative).or(bias))
            .reinterpretAsBytes()
            .intoArray(out, ((row == 0 ? top : bottom) + i) * Integer.BYTES);
      }
    }
  }

  /** Sorts each column of the first five rows. */
  static void sortColumns(int[] work, int stride, int count, int to) {
    for (int i = 0; i < count; i += LANES) {
      IntVector a = IntVector.fromArray(SPECIES, work, i);
      IntVector b = IntVector.fromArray(SPECIES, work, i + stride);
      IntVector c = IntVector.fromArray(SPECIES, work, i + 2 * stride);
      IntVector d = IntVector.fromArray(SPECIES, work, i + 3 * stride);
      IntVector e = IntVector.fromArray(SPECIES, work, i + 4 * stride);
      IntVector low = a.min(b).max(c.min(d));
      IntVector high = a.max(b).min(c.max(d));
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
  static void of5x5(int[] work, int sorted, int stride, int count, int to) {
    for (int i = 0; i < count; i += LANES) {
      int row = sorted + i;
      IntVector a = IntVector.fromArray(SPECIES, work, row);
      IntVector b = IntVector.fromArray(SPECIES, work, row + 1);
      IntVector c = IntVector.fromArray(SPECIES, work, row + 2);
      IntVector d = IntVector.fromArray(SPECIES, work, row + 3);
      IntVector e = IntVector.fromArray(SPECIES, work, row + 4);
      IntVector low = a.min(b).max(c.min(d));
      IntVector high = a.max(b).min(c.max(d));
      IntVector below = a.max(b).max(c.max(d)).min(e).max(low.max(high));
      IntVector diagonal0 = a.max(b).max(c.max(d)).max(e);

      row += stride;
      a = IntVector.fromArray(SPECIES, work, row);
      b = IntVector.fromArray(SPECIES, work, row + 1);
      c = IntVector.fromArray(SPECIES, work, row + 2);
      d = IntVector.fromArray(SPECIES, work, row + 3);
      e = IntVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      below = below.max(low.max(high).min(e).max(low.min(high)));
      IntVector diagonal1 = a.max(b).max(c.max(d)).min(e).max(low.max(high));
      IntVector above = a.max(b).max(c.max(d)).max(e);

      row += stride;
      a = IntVector.fromArray(SPECIES, work, row);
      b = IntVector.fromArray(SPECIES, work, row + 1);
      c = IntVector.fromArray(SPECIES, work, row + 2);
      d = IntVector.fromArray(SPECIES, work, row + 3);
      e = IntVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      below = below.max(low.min(high).min(e).max(a.min(b).min(c.min(d))));
      IntVector diagonal2 = low.max(high).min(e).max(low.min(high));
      above = above.min(a.max(b).max(c.max(d)).min(e).max(low.max(high)));

      row += stride;
      a = IntVector.fromArray(SPECIES, work, row);
      b = IntVector.fromArray(SPECIES, work, row + 1);
      c = IntVector.fromArray(SPECIES, work, row + 2);
      d = IntVector.fromArray(SPECIES, work, row + 3);
      e = IntVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      below = below.max(a.min(b).min(c.min(d)).min(e));
      IntVector diagonal3 = low.min(high).min(e).max(a.min(b).min(c.min(d)));
      above = above.min(low.max(high).min(e).max(low.min(high)));

      row += stride;
      a = IntVector.fromArray(SPECIES, work, row);
      b = IntVector.fromArray(SPECIES, work, row + 1);
      c = IntVector.fromArray(SPECIES, work, row + 2);
      d = IntVector.fromArray(SPECIES, work, row + 3);
      e = IntVector.fromArray(SPECIES, work, row + 4);
      low = a.min(b).max(c.min(d));
      high = a.max(b).min(c.max(d));
      IntVector diagonal4 = a.min(b).min(c.min(d)).min(e);
      above = above.min(low.min(high).min(e).max(a.min(b).min(c.min(d))));

      low = diagonal0.min(diagonal1).max(diagonal2.min(diagonal3));
      high = diagonal0.max(diagonal1).min(diagonal2.max(diagonal3));
      IntVector middle = low.max(high).min(diagonal4).max(low.min(high));
      below.max(above).min(middle).max(below.min(above)).intoArray(work, to + i);
    }
  }
}
