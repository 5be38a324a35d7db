package io.skytile.solvers.internal.ops.subtract;

import static org.assertj.core.api.Assertions.assertThat;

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
}
