package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.solvers.internal.ops.kernel.Network;
import io.skytile.solvers.internal.ops.kernel.ShortNetworks;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Keys of 8- and 16-bit samples. */
final class ShortKeyRows extends KeyRows {
  private static final VectorSpecies<Short> SPECIES = ShortVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Byte> BYTES = SPECIES.withLanes(byte.class);
  private static final int LANES = SPECIES.length();

  private final short[] work;
  private final short bias;

  ShortKeyRows(SampleOrder order, int length) {
    super(order);
    work = new short[length];
    bias = (short) order.bias();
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
    work[index] = (short) key;
  }

  @Override
  boolean loadRun(byte[] samples, int from, int count, int to) {
    ShortVector least = ShortVector.broadcast(SPECIES, Short.MAX_VALUE);
    ShortVector most = ShortVector.broadcast(SPECIES, Short.MIN_VALUE);
    for (int i = 0; i < count; i += LANES) {
      ByteVector bytes = ByteVector.fromArray(BYTES, samples, (from + i) * Short.BYTES);
      ShortVector keys = bytes.reinterpretAsShorts().lanewise(VectorOperators.XOR, bias);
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
      ShortVector keys = ShortVector.fromArray(SPECIES, work, from + i);
      keys.lanewise(VectorOperators.XOR, bias)
          .reinterpretAsBytes()
          .intoArray(samples, (to + i) * Short.BYTES);
    }
  }

  @Override
  void copy(int from, int to, int count) {
    System.arraycopy(work, from, work, to, count);
  }

  @Override
  void run(Network network) {
    ShortNetworks.run(network, work);
  }

  @Override
  void median3x3(int upper, int lower, int stride, int count, byte[] out, int top, int bottom) {
    ShortMedians.of3x3(work, upper, lower, stride, count, bias, out, top, bottom);
  }

  @Override
  void median5x5(int stride, int count, int sorted, int to) {
    ShortMedians.sortColumns(work, stride, count + 4, sorted);
    ShortMedians.of5x5(work, sorted, stride, count, to);
  }
}
