package io.skytile.solvers.internal.ops.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.testing.Noise;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class StackKernelsTest {
  private static final int PIXELS = 150;
  private static final float[] EQUAL = {};

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 10, 33, 600})
  void theNetworkEqualsItsPlainTwin(int count) {
    float[][] frames = new float[count][];
    Arrays.setAll(frames, frame -> Noise.floats(PIXELS, 0.2, frame));
    for (Method method : new Method[] {Method.MEDIAN, Method.CLIPPED_MEAN}) {
      float[][] expected = new float[2][PIXELS];
      float[][] actual = new float[2][PIXELS];
      new Combiner(method, PixelSorter.plain(count), Clip.DEFAULT)
          .combine(frames, new float[0][], PIXELS, expected[0], expected[1], 0);
      new Combiner(method, count).combine(frames, new float[0][], PIXELS, actual[0], actual[1], 0);
      assertArrayEquals(expected, actual);
    }
  }

  @Test
  void resultsAndCoverageLeaveOutWhatIsMissingOrUnweighted() {
    assertThat(stack(Method.MEDIAN, EQUAL, 9, -1, Float.NaN, 2, 4)).containsExactly(3, 4);
    assertThat(stack(Method.MEDIAN, new float[] {0, 1, 5}, 9, 1, 2)).containsExactly(1.5f, 2);
    assertThat(stack(Method.MEAN, new float[] {3, 1, Float.NaN}, 2, 6, 9)).containsExactly(3, 2);
    for (Method method : Method.values()) {
      assertThat(stack(method, EQUAL, Float.NaN, Float.NaN)).containsExactly(Float.NaN, 0);
    }
  }

  @Test
  void clippingDropsOutliersAndInfinities() {
    float infinite = Float.POSITIVE_INFINITY;
    assertThat(stack(Method.CLIPPED_MEAN, EQUAL, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 500, infinite))
        .containsExactly(2, 10);
  }

  @Test
  void spilledTilesComeBackInSlices() throws IOException {
    try (FrameStore store = new FrameStore(3, 10, 12)) {
      for (int frame = 0; frame < 3; frame++) {
        System.arraycopy(Noise.floats(10, 0, frame), 0, store.buffer(frame), 0, 10);
        store.put(frame, 10);
      }
      assertThat(store.sliceLength()).isEqualTo(4);
      assertThat(store.slice(4, 4)[1]).isEqualTo(Arrays.copyOfRange(Noise.floats(10, 0, 1), 4, 8));
      assertThat(store.slice(8, 2)[2])
          .startsWith(Arrays.copyOfRange(Noise.floats(10, 0, 2), 8, 10));
    }
  }

  /** One pixel's result and coverage. */
  private static float[] stack(Method method, float[] weights, float... values) {
    float[] result = new float[1];
    float[] coverage = new float[1];
    new Combiner(method, values.length)
        .combine(frames(values), frames(weights), 1, result, coverage, 0);
    return new float[] {result[0], coverage[0]};
  }

  private static float[][] frames(float[] values) {
    float[][] frames = new float[values.length][];
    Arrays.setAll(frames, frame -> new float[] {values[frame]});
    return frames;
  }
}
