package io.skytile.solvers.internal.ops.background;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.testing.NeedsVectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The twins must agree exactly, or a catalogue would depend on the host that made it. */
@ExtendWith(NeedsVectors.class)
class SkyKernelsTest {
  private final SkyKernels plain = new PlainSkyKernels();
  private final SkyKernels vector = VectorSkyKernels.INSTANCE;

  @ParameterizedTest
  @ValueSource(ints = {32, 96, 4096})
  void sumsAndBins(int length) {
    float[] values = awkward(length + SkyKernels.LANES);
    double[] expected = new double[2 * SkyKernels.LANES];
    double[] actual = new double[expected.length];
    float[] expectedKept = new float[values.length];
    float[] actualKept = new float[values.length];
    for (float limit : new float[] {Float.MAX_VALUE, 7}) {
      assertThat(vector.clip(values, length, -limit, limit, actualKept))
          .isEqualTo(plain.clip(values, length, -limit, limit, expectedKept));
      assertArrayEquals(expectedKept, actualKept);
      plain.sums(expectedKept, length, expected);
      vector.sums(actualKept, length, actual);
      assertArrayEquals(expected, actual);
    }

    int[] expectedBins = new int[length];
    int[] actualBins = new int[length];
    for (float width : new float[] {1, 0.013f}) {
      plain.bins(values, length, width, 3, 700, expectedBins);
      vector.bins(values, length, width, 3, 700, actualBins);
      assertArrayEquals(expectedBins, actualBins);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 64, 300})
  void splineAndSubtractionOfAnySpan(int cell) {
    int width = 257;
    int nodeCount = (width - 1) / cell + 1;
    SplineBasis basis = new SplineBasis(width, cell, nodeCount, 0.5);
    Random random = new Random(cell);
    float[] nodes = new float[2 * nodeCount + 2];
    for (int i = 0; i < 2 * nodeCount; i++) {
      nodes[i] = 100 * random.nextFloat();
    }
    float[] pixels = awkward(width);
    for (int trial = 0; trial < 200; trial++) {
      int from = random.nextInt(width);
      int length = 1 + random.nextInt(width - from);
      float[][] rows = new float[2][3 + length + random.nextInt(40)];
      for (int twin = 0; twin < 2; twin++) {
        SkyKernels kernels = twin == 0 ? plain : vector;
        kernels.spline(basis, nodes, from, from + length, rows[twin], 3);
        kernels.subtract(pixels, from, rows[twin], 3, length);
      }
      assertArrayEquals(Arrays.copyOf(rows[0], 3 + length), Arrays.copyOf(rows[1], 3 + length));
    }
  }

  @Test
  void blockSumsHoldTheLargestCell() {
    int[] counts = new Random(1).ints(2 * SkyKernels.BLOCK, 0, 1000).toArray();
    Arrays.fill(counts, 0, SkyKernels.BLOCK, 0);
    counts[15] = 1 << 24;
    int[] expected = new int[6];
    int[] actual = new int[6];
    plain.blockSums(counts, 2, expected);
    vector.blockSums(counts, 2, actual);

    assertArrayEquals(expected, actual);
    assertThat(Integer.toUnsignedLong(actual[2])).isEqualTo(15L * 16 << 24);
  }

  @Test
  void binsTruncateTowardsZero() {
    float[] values = Arrays.copyOf(new float[] {-1, -0.9f, 0.5f, 1.5f, 2.999f, 3, Float.NaN}, 32);
    int[] bins = new int[32];
    vector.bins(values, 32, 1, 0, 3, bins);

    assertThat(bins).startsWith(3, 0, 0, 1, 2, 3, 3);
  }

  private static float[] awkward(int length) {
    Random random = new Random(length);
    float[] special = {Float.NaN, Float.POSITIVE_INFINITY, -1e38f, 7, -7, -4, -3.5f, 0.5f, -0f};
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = i % 3 == 0 ? special[i / 3 % special.length] : 5 * (float) random.nextGaussian();
    }
    return values;
  }
}
