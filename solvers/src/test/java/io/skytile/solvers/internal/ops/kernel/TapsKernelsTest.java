package io.skytile.solvers.internal.ops.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.testing.Noise;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class TapsKernelsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 31, 32, 33, 257})
  void sumsEqualThePlainTwinToTheBit(int count) {
    double[] in = Noise.doubles(count + 20, count);
    int[] offsets = {0, 7, 3, 18};
    double[] weights = {0.3, -2, 1e-3, 5};
    double[] expected = new double[count + 2];
    double[] actual = new double[count + 2];
    Taps.plainSum(in, 1, offsets, weights, expected, 1, count);
    Taps.sum(in, 1, offsets, weights, actual, 1, count);
    assertThat(actual).isEqualTo(expected);
  }

  @Test
  void mirroringRepeatsTheEdgeAsOftenAsNeeded() {
    assertThat(IntStream.range(-7, 8).map(x -> Mirror.index(x, 3)))
        .containsExactly(0, 0, 1, 2, 2, 1, 0, 0, 1, 2, 2, 1, 0, 0, 1);
  }
}
