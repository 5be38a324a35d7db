package io.skytile.solvers.internal.ops.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.testing.NeedsVectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsVectors.class)
class DecibelKernelsTest {
  private static final double[] ODD = {
    0, -0.0, -3, 1, Double.NaN, Double.POSITIVE_INFINITY, Double.MAX_VALUE, Double.MIN_NORMAL
  };

  private final Random random = new Random(1);

  @Test
  void theSeriesEqualsTheLogarithmNearOneAndFarFromIt() {
    for (double spread : new double[] {1e-9, 1, 600}) {
      double[] ratios = random.doubles(5000, -spread, spread).map(Math::exp).toArray();
      double[] decibels = ratios.clone();
      double[] ones = new double[ratios.length];
      Arrays.fill(ones, 1);

      Decibels.plainRatios(decibels, ones, 0);

      for (int i = 0; i < ratios.length; i++) {
        double expected = 10 * Math.log10(ratios[i]);
        assertThat(decibels[i]).isCloseTo(expected, within(1e-11 * Math.abs(expected)));
      }
    }
  }

  @Test
  void onlyPositiveMeansHaveARatio() {
    double[] after = {5, 0, 1, -1, -1, Double.POSITIVE_INFINITY};

    Decibels.plainRatios(after, new double[] {5, 1, 0, -1, 1, 1}, 0);

    assertThat(after[0]).isZero();
    assertThat(Arrays.stream(after).skip(1)).allMatch(value -> value.isNaN());
  }

  @Test
  void theTwinsGiveEqualRatios() {
    double[] after = values();
    double[] before = values();
    double[] expected = after.clone();
    Decibels.plainRatios(expected, before.clone(), 0);

    int done = VectorDecibels.ofRatios(after, before, after.length);
    Decibels.plainRatios(after, before, done);

    assertThat(done).isGreaterThan(after.length / 2);
    assertThat(after).isEqualTo(expected);
  }

  @Test
  void theTwinsGiveEqualRows() {
    float[] a = floats();
    float[] b = floats();
    double[][] expected = new double[2][a.length - 3];
    double[][] rows = new double[2][a.length - 3];
    Decibels.plainPair(a, b, 3, expected[0], expected[1], 0);

    int done = VectorDecibels.pair(a, b, 3, rows[0], rows[1], rows[0].length);
    Decibels.plainPair(a, b, 3, rows[0], rows[1], done);

    assertThat(done).isGreaterThan(a.length / 2);
    assertThat(rows).isDeepEqualTo(expected);
  }

  private double[] values() {
    return random
        .doubles(4001, -80, 80)
        .map(power -> random.nextInt(4) == 0 ? ODD[random.nextInt(ODD.length)] : Math.exp(power))
        .toArray();
  }

  private float[] floats() {
    double[] values = values();
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }
}
