package io.skytile.solvers.internal.ops.subtract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.testing.Noise;
import io.skytile.tiling.Window;
import java.util.List;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(NeedsVectors.class)
class StencilKernelsTest {
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "21, 21, 10", "25, 4, 3", "97, 8, 6"})
  void bothTwinsGiveTheCorrelationToTheBit(int width, int height, int radius) {
    Sheet in = new Sheet(width, height, radius);
    System.arraycopy(Noise.floats(in.values.length, 0, width), 0, in.values, 0, in.values.length);
    Square weights = new Square(radius, (u, v) -> (float) Math.sin(u + 7 * v + 1));
    Window all = new Window(0, 0, width, height);
    for (boolean vector : List.of(false, true)) {
      Sheet out = new Sheet(width, height, 0);
      new Stencil(weights).apply(in, out, all, vector);
      for (int i = 0; i < width * height; i++) {
        float sum = 0;
        for (int v = -radius; v <= radius; v++) {
          for (int u = -radius; u <= radius; u++) {
            sum += in.values[in.index(i % width + u, i / width + v)] * (float) weights.at(u, v);
          }
        }
        assertThat(out.values[out.index(i % width, i / width)]).isEqualTo(sum);
      }
    }
  }

  /** A star that is trailed along the diagonal needs many terms. */
  @ParameterizedTest
  @CsvSource({"1, 1, 1, 0", "97, 63, 7, 0", "25, 10, 9, 0.9"})
  void separatedWeightsGiveTheSameSumsWithinAPercent(
      int width, int height, int radius, double trail) {
    Sheet in = new Sheet(width, height, radius);
    in.values[in.index(width / 2, height - 1)] = 1;
    in.values[in.index(-1, 0)] = -1;
    Square star =
        new Square(
            radius,
            (u, v) -> Math.pow(1 + ((u - 0.4) * (u - 0.4) + v * v - 2 * trail * u * v) / 20, -3));
    Window all = new Window(0, 0, width, height);
    Sheet exact = new Sheet(width, height, 0);
    Sheet plain = new Sheet(width, height, 0);
    Sheet vector = new Sheet(width, height, 0);

    new Stencil(star).apply(in, exact, all);
    new SeparatedStencil(star).apply(in, plain, all, false);
    new SeparatedStencil(star).apply(in, vector, all, true);

    for (int y = 0; y < height; y++) {
      assertThat(plain.get(y, new float[width]))
          .isEqualTo(vector.get(y, new float[width]))
          .containsExactly(exact.get(y, new float[width]), within(0.01f));
    }
  }
}
