package io.skytile.solvers.internal.ops.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.kernel.Mirror;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.solvers.testing.Noise;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class FilterKernelsTest {
  private static final WindowSize THREE = new WindowSize(3, 3);
  private static final float GAP = Float.NaN;

  @ParameterizedTest
  @ValueSource(ints = {1, 31, 32, 63, 64, 65, 257})
  void passesEqualTheirPlainTwinsToTheBit(int count) {
    float[] in = Noise.floats(count + 9, 0.05, count);
    int[] offsets = {0, 4, 2, 8, 6};
    float[] weights = {0.4f, 0.2f, 0.1f};
    float[][] expected = new float[5][count];
    float[][] actual = new float[5][count];

    Symmetric.plainPass(in, 1, offsets, weights, expected[3], 0, count);
    Symmetric.plainPass(in, 1, new int[] {4, 2, 8, 6, 1}, weights, expected[4], 0, count);
    Symmetric.passTwice(
        in, 1, new int[] {0, 4, 2, 8, 6, 1}, weights, actual[3], actual[4], 0, count);
    boolean anyNan = Symmetric.plainPass(in, 1, offsets, weights, expected[0], 0, count);
    Symmetric.plainMaskedPass(in, 1, offsets, weights, expected[1], expected[2], count);
    assertThat(Symmetric.pass(in, 1, offsets, weights, actual[0], 0, count)).isEqualTo(anyNan);
    Symmetric.maskedPass(in, 1, offsets, weights, actual[1], actual[2], count);

    assertArrayEquals(expected, actual);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8, 17, 257})
  void likenessEqualsItsPlainTwinToTheBit(int count) {
    float[] in = Noise.floats(count + 3, 0.05, count);
    float[][] expected = new float[3][count];
    float[][] actual = new float[3][count];

    Likeness.plainSquare(in, 0, 3, 2, expected[0], 0, count);
    Likeness.plainAdd(in, 0, 3, expected[0], expected[1], expected[2], 0, count);
    Likeness.square(in, 0, 3, 2, actual[0], 0, count);
    Likeness.add(in, 0, 3, actual[0], actual[1], actual[2], 0, count);

    assertArrayEquals(expected, actual);
  }

  @Test
  void weightsFollowTheExponential() {
    for (float distance = 0; distance < 8; distance += 0.037f) {
      float[] weight = new float[1];
      Likeness.add(new float[2], 0, 1, new float[] {distance}, new float[1], weight, 0, 1);
      assertThat((double) weight[0])
          .isCloseTo(Math.exp(-Math.max(distance - 2, 0) / 0.16), withinPercentage(1e-3));
    }
  }

  @Test
  void missingPixelsAreLeftOutAndStayMissing() {
    assertThat(row(new Mean(THREE), 1, 4, GAP, 8)).containsExactly(2, 2.5f, GAP, 8);
    assertThat(row(new Sobel(), 1, 2, 4, GAP, 8)).containsExactly(4, 12, GAP, GAP, GAP);
    assertThat(row(new Lee(THREE, 1), 0, 0, 9, 0, GAP)).containsExactly(0, 1.5f, 6, 4.5f, GAP);
  }

  @Test
  void anEvenImageStaysEvenBesideItsGaps() {
    float[] samples = new float[200];
    Arrays.fill(samples, 7);
    samples[0] = GAP;
    samples[77] = GAP;
    for (RasterOperation filter :
        List.of(new Gaussian(2, Gaussian.fullSize(2)), new NonLocalMeans(THREE, THREE, 1))) {
      assertArrayEquals(samples, row(filter, samples), 1e-5f);
    }
  }

  private static float[] row(RasterOperation filter, float... samples) {
    Window image = new Window(0, 0, samples.length, 1);
    Raster padded =
        Raster.allocate(Mirror.around(image, filter.haloColumns(), filter.haloRows()), 1);
    Mirror.pad(new Raster(image, 1, samples), image, padded);
    Raster out = Raster.allocate(image, 1);
    filter.apply(List.of(padded), out);
    return out.samples();
  }
}
