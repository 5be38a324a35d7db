package io.skytile.solvers.internal.scdl;

import static io.skytile.solvers.internal.scdl.Blocks.WIDTH;

import io.skytile.solvers.internal.engine.resident.Partition;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.linalg.GramSum;
import io.skytile.solvers.internal.linalg.OuterSum;
import io.skytile.solvers.internal.linalg.Packed;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a task does with its partition at each stage of the training. Only sums and atoms return.
 */
final class Passes {
  /**
   * What the samples are like before they are prepared.
   *
   * @param products the Gram matrix of [low 1 high], in its upper triangle
   * @param presentByPartition how many samples are present, by the partition's first index
   */
  record Census(double[] products, double largestLow, TreeMap<Integer, Integer> presentByPartition)
      implements Serializable {
    Census add(Census other) {
      Packed.add(products, other.products);
      presentByPartition.putAll(other.presentByPartition);
      return new Census(products, Math.max(largestLow, other.largestLow), presentByPartition);
    }

    int present() {
      return presentByPartition.values().stream().mapToInt(Integer::intValue).sum();
    }
  }

  /** The Gram matrices of [W S] on both sides, as {@link OuterSum} packs them. */
  record Sums(double[] high, double[] low) implements Serializable {
    Sums add(Sums other) {
      Packed.add(high, other.high);
      Packed.add(low, other.low);
      return this;
    }
  }

  private Passes() {}

  /** In double precision, as neighbouring pixels make the affine fit ill-conditioned. */
  static Census census(Partition partition, Shape shape, Algebra algebra) {
    int columns = shape.low() + 1 + shape.high();
    GramSum sum = algebra.gramSum(columns);
    DoubleMatrix rows = DoubleMatrix.zeros(WIDTH, columns);
    double largest = 0;
    int present = 0;
    for (SampleBlock block : blocks(partition)) {
      for (int lane = 0; lane < WIDTH; lane++) {
        for (int i = 0; i <= shape.low(); i++) {
          float value = block.rawLow()[i * WIDTH + lane];
          rows.set(lane, i, value);
          largest = i < shape.low() ? Math.max(largest, Math.abs(value)) : largest;
        }
        for (int i = 0; i < shape.high(); i++) {
          rows.set(lane, shape.low() + 1 + i, block.rawHigh()[i * WIDTH + lane]);
        }
        present += block.isPresent(lane, shape) ? 1 : 0;
      }
      sum.add(rows);
    }
    DoubleMatrix products = DoubleMatrix.zeros(columns, columns);
    sum.drainInto(products);
    return new Census(products.data(), largest, new TreeMap<>(Map.of(partition.first(), present)));
  }

  /**
   * Prepares the samples, and returns those that become atoms: low values, then high ones.
   *
   * @param before how many present samples come before this partition
   * @param wanted ascending ranks among the present samples
   */
  static List<float[]> prepare(
      Partition partition, Shape shape, Preparation preparation, int before, int[] wanted) {
    List<float[]> chosen = new ArrayList<>();
    int rank = before;
    int next = (int) Arrays.stream(wanted).filter(earlier -> earlier < before).count();
    for (SampleBlock block : blocks(partition)) {
      float[] high = block.high();
      preparation.split(block.rawLow(), high, block.contrast(), block.low());
      for (int i = 0; i < high.length; i++) {
        high[i] =
            (float) (block.rawHigh()[i] / preparation.unit() - high[i])
                / block.contrast()[i % WIDTH];
      }
      for (int lane = 0; lane < WIDTH; lane++) {
        if (block.isPresent(lane, shape)) {
          for (; next < wanted.length && wanted[next] == rank; next++) {
            chosen.add(column(block, lane, shape));
          }
          rank++;
        }
      }
    }
    return chosen;
  }

  /** One iteration. A block goes through every step while it is in cache. */
  static Sums iterate(
      Partition partition,
      Shape shape,
      Admm admm,
      CodeSolver high,
      CodeSolver low,
      Algebra algebra) {
    float[] scratch = Blocks.allocate(Math.max(shape.low(), shape.high()));
    try (OuterSum highSum = algebra.outerSum(shape.atoms() + shape.high());
        OuterSum lowSum = algebra.outerSum(shape.atoms() + shape.low())) {
      for (SampleBlock block : blocks(partition)) {
        high.solve(block.high(), block.highCodes(), scratch);
        Steps.couple(block.highCodes(), block.lowCodes());
        low.solve(block.low(), block.lowCodes(), scratch);
        highSum.add(
            Blocks.view(block.highCodes(), shape.atoms()), Blocks.view(block.high(), shape.high()));
        lowSum.add(
            Blocks.view(block.lowCodes(), shape.atoms()), Blocks.view(block.low(), shape.low()));
        Steps.advance(
            admm, block.highCodes(), block.lowCodes(), block.z1(), block.z2(), block.z3());
      }
      return new Sums(highSum.finish(), lowSum.finish());
    }
  }

  /** The packed Gram matrix of [code(low) high], each sample weighted by its contrast. */
  static double[] recode(Partition partition, Shape shape, Coder coder, Algebra algebra) {
    Coder.Work work = coder.allocate();
    try (OuterSum sum = algebra.outerSum(shape.atoms() + shape.high())) {
      for (SampleBlock block : blocks(partition)) {
        float[] codes = coder.code(block.low(), work);
        float[] high = block.high().clone();
        Blocks.scaleColumns(codes, block.contrast());
        Blocks.scaleColumns(high, block.contrast());
        sum.add(Blocks.view(codes, shape.atoms()), Blocks.view(high, shape.high()));
      }
      return sum.finish();
    }
  }

  private static float[] column(SampleBlock block, int lane, Shape shape) {
    float[] sample = new float[shape.low() + shape.high()];
    for (int i = 0; i < sample.length; i++) {
      sample[i] =
          i < shape.low()
              ? block.low()[i * WIDTH + lane]
              : block.high()[(i - shape.low()) * WIDTH + lane];
    }
    return sample;
  }

  private static List<SampleBlock> blocks(Partition partition) {
    List<SampleBlock> blocks = new ArrayList<>();
    for (int block = 0; block < Blocks.count(partition.count()); block++) {
      blocks.add(SampleBlock.of(partition, block));
    }
    return blocks;
  }
}
