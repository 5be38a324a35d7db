package io.skytile.solvers.internal.pca;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.NeedsVectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class CentringKernelsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 7, 8, 9, 17, 187})
  void matchesThePlainTwinAndSeesOnlyItsOwnPixel(int bands) {
    Random random = new Random(bands);
    double[] mean = random.doubles(bands, 19_000, 21_000).toArray();
    for (int spoilt = 0; spoilt < bands + 2; spoilt++) {
      float[] in = new float[bands + 1 + Centring.SLACK];
      for (int i = 0; i < in.length; i++) {
        in[i] = 20_000 + random.nextFloat();
      }
      in[spoilt] = spoilt % 2 == 0 ? Float.NaN : Float.NEGATIVE_INFINITY;
      boolean complete = spoilt == 0 || spoilt > bands;
      double[][] doubles = new double[2][bands + 4];
      float[][] floats = new float[2][bands + 2 + Centring.SLACK];
      assertThat(Centring.subtract(in, 1, mean, doubles[0], 2)).isEqualTo(complete);
      assertThat(Centring.plainSubtract(in, 1, mean, doubles[1], 2)).isEqualTo(complete);
      assertThat(Centring.subtract(in, 1, mean, floats[0], 2)).isEqualTo(complete);
      assertThat(Centring.plainSubtract(in, 1, mean, floats[1], 2)).isEqualTo(complete);
      assertThat(doubles[0]).isEqualTo(doubles[1]);
      assertThat(Arrays.copyOf(floats[0], bands + 2))
          .isEqualTo(Arrays.copyOf(floats[1], bands + 2));
    }
  }
}
