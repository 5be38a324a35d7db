package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.solvers.internal.ops.kernel.IntNetworks;
import io.skytile.solvers.internal.ops.kernel.Network;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Keys of 32-bit samples. */
final class IntKeyRows extends KeyRows {
  private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Byte> BYTES = SPECIES.withLanes(byte.class);
  private static final int LANES = SPECIES.length();

  private final int[] work;
  private final int bias;
  private final int flippedIfNegative;

  IntKeyRows(SampleOrder order, int length) {
    super(order);
    work = new int[length];
    bias = (int) order.bias();
    flippedIfNegative = order.isFloating() ? Integer.MAX_VALUE : 0;
  }

  @Override
  int lanes() {
    return LANES;
  }

  @Override
  long get(int index) {
    return work[index];
  }

  @Override
  void set(int index, long key) {
    work[index] = (int) key;
  }

  @Override
  boolean loadRun(byte[] samples, int from, int count, int to) {
    IntVector least = IntVector.broadcast(SPECIES, Integer.MAX_VALUE);
    IntVector most = IntVector.broadcast(SPECIES, Integer.MIN_VALUE);
    for (int i = 0; i < count; i += LANES) {
      ByteVector bytes = ByteVector.fromArray(BYTES, samples, (from + i) * Integer.BYTES);
      IntVector bits = bytes.reinterpretAsInts();
      IntVector flipped = bits.lanewise(VectorOperators.ASHR, 31).and(flippedIfNegative);
      IntVector keys = bits.lanewise(VectorOperators.XOR, flipped.or(bias));
      keys.intoArray(work, to + i);
      least = least.min(keys);
      most = most.max(keys);
    }
    return order.spansMissing(
        least.reduceLanes(VectorOperators.MIN), most.reduceLanes(VectorOperators.MAX));
  }

  @Override
  void storeRun(int from, int count, byte[] samples, int to) {
    for (int i = 0; i < count; i += LANES) {
      IntVector keys = IntVector.fromArray(SPECIES, work, from + i);
      IntVector flipped = keys.lanewise(VectorOperators.ASHR, 31).and(flippedIfNegative);
      keys.lanewise(VectorOperators.XOR, flipped.or(bias))
          .reinterpretAsBytes()
          .intoArray(samples, (to + i) * Integer.BYTES);
    }
  }

  @Override
  void copy(int from, int to, int count) {
    System.arraycopy(work, from, work, to, count);
  }

  @Override
  void run(Network network) {
    IntNetworks.run(network, work);
  }

  @Override
  void median3x3(int upper, int lower, int stride, int count, byte[] out, int top, int bottom) {
    IntMedians.of3x3(work, upper, lower, stride, count, bias, flippedIfNegative, out, top, bottom);
  }

  @Override
  void median5x5(int stride, int count, int sorted, int to) {
    IntMedians.sortColumns(work, stride, count + 4, sorted);
    IntMedians.of5x5(work, sorted, stride, count, to);
  }
}
