package io.skytile.solvers.internal.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.StepSizes;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class LaneKernelsTest {
  /** Sparse iterations use every kernel. */
  @ParameterizedTest
  @CsvSource({"1,1", "2,3", "3,8", "5,4", "8,7", "13,16", "41,41"})
  void iterationsMatchThePlainTwin(int width, int height) {
    StampShape shape = new StampShape(width, height);
    double[] plainCosts = new double[3];
    double[] vectorCosts = new double[3];
    Group plain = iterate(shape, new PlainLaneKernels(), plainCosts);
    Group vector = iterate(shape, new VectorLaneKernels(), vectorCosts);

    // Values are of order 1, and the twins differ in fused products and the order of sums.
    assertArrayEquals(plain.restored(), vector.restored(), 1e-5f);
    assertArrayEquals(plain.sparseDual()[2], vector.sparseDual()[2], 1e-5f);
    assertThat(vectorCosts[2]).isPositive().isCloseTo(plainCosts[2], withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(floats = {1e-25f, 1, 1e25f})
  void sumsSurviveAnyUnit(float value) {
    float[] values = new float[64];
    Arrays.fill(values, -value);
    assertThat(new VectorLaneKernels().absoluteDot(values, values))
        .isCloseTo(64.0 * value * value, withinPercentage(1e-4));
  }

  private static Group iterate(StampShape shape, LaneKernels kernels, double[] costs) {
    Random random = new Random(7);
    float[][] inputs = new float[2][LaneKernels.LANES * shape.pixels()];
    for (float[] values : inputs) {
      for (int i = 0; i < values.length; i++) {
        values[i] = random.nextFloat() + 0.01f;
      }
    }
    Group group = new Group(Group.allocate(shape, Prior.SPARSE, 0, LaneKernels.LANES), 0);
    new GroupLoader(shape, shape, kernels).load(group, inputs[0], inputs[1]);
    SparseSteps.startWeights(group, 0.3);
    new SparseSteps(shape, StepSizes.DEFAULT, kernels).iterate(group, costs);
    return group;
  }
}
