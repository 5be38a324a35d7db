package io.skytile.solvers.internal.scdl;

import static io.skytile.solvers.internal.scdl.Blocks.WIDTH;
import static io.skytile.solvers.internal.scdl.SampleBlock.FIXED_ARRAYS;
import static io.skytile.solvers.internal.scdl.SampleBlock.STATE_ARRAYS;

import io.skytile.solvers.internal.engine.resident.Partition;
import io.skytile.solvers.internal.engine.resident.PartitionSource;
import io.skytile.solvers.internal.linalg.Packed;
import io.skytile.solvers.internal.scdl.samples.SamplePairs;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;

/** Lays runs of samples out as {@link SampleBlock}s. */
record SamplePartitions(SamplePairs pairs, Shape shape) implements PartitionSource {
  private static final long READING_BYTES = 24 << 20;

  @Override
  public int count() {
    return pairs.count();
  }

  @Override
  public long itemBytes() {
    int rows = Arrays.stream(SampleBlock.stateRows(shape)).map(Blocks::padded).sum();
    return (long) Float.BYTES
        * (rows + Blocks.padded(shape.low() + 1) + Blocks.padded(shape.high()));
  }

  @Override
  public long workBytes() {
    return READING_BYTES;
  }

  @Override
  public long resultBytes() {
    long sums =
        (long) Packed.length(shape.atoms() + shape.low())
            + Packed.length(shape.atoms() + shape.high());
    return Double.BYTES * sums;
  }

  @Override
  public Footprint footprint(int first, int count) {
    return pairs.footprint(first, count);
  }

  @Override
  public Partition load(Configuration conf, int first, int count) throws IOException {
    float[][] fixed = new float[Blocks.count(count) * FIXED_ARRAYS][];
    Arrays.setAll(
        fixed, i -> Blocks.allocate(i % FIXED_ARRAYS == 0 ? shape.low() + 1 : shape.high()));
    long[] checksum = {0};
    pairs.read(
        conf,
        first,
        count,
        (index, low, high) -> {
          int lane = (index - first) % WIDTH;
          int at = (index - first) / WIDTH * FIXED_ARRAYS;
          scatter(low, 0, low.length, fixed[at], lane);
          fixed[at][low.length * WIDTH + lane] = 1;
          scatter(high, 0, high.length, fixed[at + 1], lane);
          checksum[0] +=
              Partition.checksum(index, low, 0, low.length)
                  + 3 * Partition.checksum(index, high, 0, high.length);
        });
    int[] rows = SampleBlock.stateRows(shape);
    float[][] state = new float[Blocks.count(count) * STATE_ARRAYS][];
    Arrays.setAll(state, i -> Blocks.allocate(rows[i % STATE_ARRAYS]));
    return new Partition(first, count, fixed, state, checksum[0]);
  }

  @Override
  public int savedFloats() {
    return Arrays.stream(SampleBlock.stateRows(shape)).sum();
  }

  @Override
  public void save(Partition partition, int item, float[] record) {
    int[] rows = SampleBlock.stateRows(shape);
    int to = 0;
    for (int array = 0; array < STATE_ARRAYS; array++) {
      float[] block = partition.state()[item / WIDTH * STATE_ARRAYS + array];
      for (int row = 0; row < rows[array]; row++) {
        record[to++] = block[row * WIDTH + item % WIDTH];
      }
    }
  }

  @Override
  public void restore(Partition partition, int item, float[] record) {
    int[] rows = SampleBlock.stateRows(shape);
    int from = 0;
    for (int array = 0; array < STATE_ARRAYS; array++) {
      scatter(
          record,
          from,
          rows[array],
          partition.state()[item / WIDTH * STATE_ARRAYS + array],
          item % WIDTH);
      from += rows[array];
    }
  }

  private static void scatter(float[] values, int from, int count, float[] block, int lane) {
    for (int row = 0; row < count; row++) {
      block[row * WIDTH + lane] = values[from + row];
    }
  }
}
