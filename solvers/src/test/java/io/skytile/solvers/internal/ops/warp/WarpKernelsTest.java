package io.skytile.solvers.internal.ops.warp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.tiling.Window;
import java.util.Random;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(NeedsVectors.class)
class WarpKernelsTest {
  @ParameterizedTest
  @CsvSource({"BILINEAR,1", "CUBIC,1", "CUBIC,0.7", "LANCZOS2,1", "LANCZOS3,1", "LANCZOS4,1"})
  void twinsAgreeBitForBit(Kernel kernel, double scale) {
    Window box = new Window(0, 0, 101, 90);
    Random random = new Random(5);
    float[] pixels = new float[(int) box.area() + WeightTable.LANES];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = i % 499 == 0 ? Float.NaN : (float) random.nextGaussian();
    }
    WeightTable across = WeightTable.of(kernel, 1);
    WeightTable down = WeightTable.of(kernel, scale);
    TapSums sums = new TapSums(across, down);
    RowPositions at = new RowPositions(across.taps, down.taps, 0);
    PixelMap map = (x, y) -> new double[] {0.9 * x - 0.3 * y + 1e-4 * x * x, 0.3 * x + 0.9 * y - 9};
    Patch patch = Patch.cover(new Window(0, 0, 100, 100), map, box).get(0);
    float[] plain = new float[Patch.SIDE];
    float[] vector = new float[Patch.SIDE];
    int present = 0;
    for (int y = 0; y < 60; y++) {
      at.set(patch, y, y, Patch.SIDE - y, 0, 0, box);
      sums.plain(pixels, 0, box.width(), at, plain);
      sums.vector(pixels, 0, box.width(), at, vector);
      assertArrayEquals(plain, vector);
      present += Float.isNaN(plain[20]) ? 0 : 1;
    }
    assertThat(present).isGreaterThan(30);
  }
}
