package io.skytile.solvers.internal.extract.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.testing.NeedsVectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class RowKernelsTest {
  private final RowKernels plain = new PlainRowKernels();
  private final RowKernels vector = VectorRowKernels.INSTANCE;
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 16, 17, 257})
  void filtersAgreeBitForBit(int length) {
    for (int[] size : new int[][] {{1, 1}, {3, 3}, {7, 3}}) {
      double[][] weights = new double[size[1]][];
      Arrays.setAll(weights, row -> random.doubles(size[0], -1, 2).toArray());
      float[][] rows = new float[size[1]][];
      Arrays.setAll(rows, row -> row(length + size[0]));
      float[] expected = row(length);
      float[] actual = row(length);

      plain.filter(rows, FilterKernel.normalised(weights), expected, length);
      vector.filter(rows, FilterKernel.normalised(weights), actual, length);

      assertArrayEquals(Arrays.copyOf(expected, length), Arrays.copyOf(actual, length));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 16, 17, 257})
  void maskingAndScanningAgree(int length) {
    float[] expected = row(length);
    for (int i = 0; i < length; i += 5) {
      expected[i] = Float.NaN;
    }
    for (int from = 0; from <= length; from++) {
      assertThat(vector.nextAbove(expected, from, length, 1.7f))
          .isEqualTo(plain.nextAbove(expected, from, length, 1.7f));
    }

    float[] actual = expected.clone();
    plain.zeroMasked(expected, length / 3, length);
    vector.zeroMasked(actual, length / 3, length);
    assertArrayEquals(expected, actual);
  }

  private float[] row(int length) {
    float[] row = new float[length + RowKernels.SLACK];
    for (int i = 0; i < row.length; i++) {
      row[i] = (float) random.nextGaussian();
    }
    return row;
  }
}
