package io.skytile.solvers.internal.ops.background;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link SkyKernels} on the Vector API, within what JDK 17 compiles to single instructions. */
final class VectorSkyKernels implements SkyKernels {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final int[] PLACES = IntStream.range(0, BLOCK).toArray();
  private static final int[] PARABOLA =
      IntStream.of(PLACES).map(i -> i * (BLOCK - 1 - i)).toArray();

  /** Adding 2^23 leaves a small number's nearest integer in the low bits; JDK 17 has no F2I. */
  private static final float TO_INTEGER = 1 << 23;

  private VectorSkyKernels() {}

  /** Typed as the interface, so that verifying a caller does not load this class. */
  static final SkyKernels INSTANCE = FLOATS.length() <= LANES ? new VectorSkyKernels() : PLAIN;

  @Override
  public int clip(float[] values, int length, float low, float high, float[] kept) {
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector one = FloatVector.broadcast(FLOATS, 1f);
    // Exact, since a cell has at most 2^24 pixels.
    FloatVector count = zero;
    for (int i = 0; i < length; i += FLOATS.length()) {
      FloatVector value = FloatVector.fromArray(FLOATS, values, i);
      VectorMask<Float> inside =
          value.compare(VectorOperators.GE, low).and(value.compare(VectorOperators.LE, high));
      zero.blend(value, inside).intoArray(kept, i);
      count = count.add(zero.blend(one, inside));
    }
    return (int) count.reduceLanes(VectorOperators.ADD);
  }

  @Override
  public void sums(float[] values, int length, double[] sums) {
    for (int lane = 0; lane < LANES; lane += 2 * DOUBLES.length()) {
      sumLanes(values, lane, length, sums);
    }
  }

  /** Half of each load is used: a second shape of vector would spoil all kernels' type profiles. */
  private static void sumLanes(float[] values, int lane, int length, double[] sums) {
    int step = DOUBLES.length();
    DoubleVector leftSum = DoubleVector.zero(DOUBLES);
    DoubleVector rightSum = leftSum;
    DoubleVector leftSquares = leftSum;
    DoubleVector rightSquares = leftSum;
    for (int i = lane; i < length; i += LANES) {
      DoubleVector left =
          (DoubleVector)
              FloatVector.fromArray(FLOATS, values, i)
                  .convertShape(VectorOperators.F2D, DOUBLES, 0);
      DoubleVector right =
          (DoubleVector)
              FloatVector.fromArray(FLOATS, values, i + step)
                  .convertShape(VectorOperators.F2D, DOUBLES, 0);
      leftSum = leftSum.add(left);
      rightSum = rightSum.add(right);
      leftSquares = leftSquares.add(left.mul(left));
      rightSquares = rightSquares.add(right.mul(right));
    }
    leftSum.intoArray(sums, lane);
    rightSum.intoArray(sums, lane + step);
    leftSquares.intoArray(sums, LANES + lane);
    rightSquares.intoArray(sums, LANES + lane + step);
  }

  @Override
  public void blockSums(int[] counts, int blocks, int[] sums) {
    for (int block = 0; block < blocks; block++) {
      IntVector total = IntVector.zero(INTS);
      IntVector first = total;
      IntVector second = total;
      for (int i = 0; i < BLOCK; i += INTS.length()) {
        IntVector count = IntVector.fromArray(INTS, counts, block * BLOCK + i);
        total = total.add(count);
        first = first.add(count.mul(IntVector.fromArray(INTS, PLACES, i)));
        second = second.add(count.mul(IntVector.fromArray(INTS, PARABOLA, i)));
      }
      sums[3 * block] = total.reduceLanes(VectorOperators.ADD);
      sums[3 * block + 1] = first.reduceLanes(VectorOperators.ADD);
      sums[3 * block + 2] = second.reduceLanes(VectorOperators.ADD);
    }
  }

  @Override
  public void bins(float[] values, int length, float width, float shift, int levels, int[] bins) {
    FloatVector none = FloatVector.broadcast(FLOATS, (float) levels);
    for (int i = 0; i < length; i += FLOATS.length()) {
      FloatVector exact = FloatVector.fromArray(FLOATS, values, i).div(width).add(shift);
      VectorMask<Float> inside =
          exact.compare(VectorOperators.GT, -1f).and(exact.compare(VectorOperators.LT, none));
      FloatVector bin = none.blend(exact.abs(), inside);
      FloatVector nearest = bin.add(TO_INTEGER);
      VectorMask<Float> roundedUp = nearest.sub(TO_INTEGER).compare(VectorOperators.GT, bin);
      nearest.blend(nearest.sub(1f), roundedUp).reinterpretAsInts().and(0xffff).intoArray(bins, i);
    }
  }

  @Override
  public void spline(SplineBasis basis, float[] nodes, int from, int to, float[] out, int offset) {
    int shift = offset - from;
    if (to + shift + FLOATS.length() > out.length) {
      PLAIN.spline(basis, nodes, from, to, out, offset);
      return;
    }
    int end = from;
    int x = from;
    int node = 0;
    // One flat loop: an inner loop of four steps would cost more in set-up than in work.
    while (x < to) {
      if (x == end) {
        node = 2 * basis.node[x];
        end = basis.end[basis.node[x]];
      }
      FloatVector.fromArray(FLOATS, basis.fraction, x)
          .mul(nodes[node + 2] - nodes[node])
          .add(FloatVector.fromArray(FLOATS, basis.leftBend, x).mul(nodes[node + 1]))
          .add(FloatVector.fromArray(FLOATS, basis.rightBend, x).mul(nodes[node + 3]))
          .add(nodes[node])
          .intoArray(out, x + shift);
      x = Math.min(x + FLOATS.length(), end);
    }
  }

  @Override
  public void subtract(float[] pixels, int pixelOffset, float[] out, int offset, int length) {
    // A short last vector runs past the end where both arrays allow it, as the spline's did.
    int room = Math.min(pixels.length - pixelOffset, out.length - offset) - FLOATS.length();
    int i = 0;
    for (int last = Math.min(length - 1, room); i <= last; i += FLOATS.length()) {
      FloatVector difference =
          FloatVector.fromArray(FLOATS, pixels, pixelOffset + i)
              .sub(FloatVector.fromArray(FLOATS, out, offset + i));
      difference.add(difference.mul(0f)).intoArray(out, offset + i);
    }
    if (i < length) {
      PLAIN.subtract(pixels, pixelOffset + i, out, offset + i, length - i);
    }
  }
}
