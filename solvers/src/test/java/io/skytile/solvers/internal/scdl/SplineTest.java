package io.skytile.solvers.internal.scdl;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.solvers.testing.Cubes;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplineTest {
  /** Unlike the natural spline, this one reproduces a cubic, also on both sides of a gap. */
  @ParameterizedTest
  @ValueSource(ints = {4, 5, 9})
  void reproducesACubic(int run) {
    int knots = 2 * run + 1;
    float[] expected = new float[2 * knots - 1];
    float[] values = new float[knots];
    for (int i = 0; i < expected.length; i++) {
      expected[i] = Math.abs(i - 2 * run) < 2 ? Float.NaN : (i - 3f) * (i - 8) * (i - 20);
      values[i / 2] = i % 2 == 0 ? expected[i] : values[i / 2];
    }
    float[] found = new float[expected.length];
    new Spline(knots, IntStream.range(0, found.length).mapToDouble(i -> i / 2.0).toArray())
        .interpolate(values, 0, 1, found, 0);
    assertThat(Cubes.distance(found, expected)).isLessThan(1e-4);
  }
}
