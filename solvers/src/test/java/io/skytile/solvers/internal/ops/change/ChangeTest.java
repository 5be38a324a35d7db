package io.skytile.solvers.internal.ops.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.kernel.Mirror;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.solvers.testing.Noise;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChangeTest {
  private static final float GAP = Float.NaN;
  private static final LogRatio BY_PIXEL = new LogRatio(new WindowSize(1, 1), false);

  @Test
  void aRatioNeedsTwoPositiveMeans() {
    float[] ratios = apply(BY_PIXEL, new float[] {1, 100, 0, 5, -2}, new float[] {10, 1, 5, 0, -4});
    assertArrayEquals(new float[] {10, -20, GAP, GAP, GAP}, ratios, 1e-6f);
  }

  @Test
  void aPixelMissingOnOneDateCountsOnNeither() {
    LogRatio ratio = new LogRatio(new WindowSize(3, 1), false);
    assertThat(apply(ratio, new float[] {2, 1000, 2}, new float[] {2, GAP, 2}))
        .containsExactly(0, GAP, 0);
  }

  @Test
  void aMaskMarksBothDirectionsAndKeepsGaps() {
    float[] mask =
        apply(Recoded.mask(BY_PIXEL, 3), new float[] {1, 4, 1, 1}, new float[] {4, 1, 1.5f, GAP});
    assertThat(mask).containsExactly(1, 1, 0, GAP);
  }

  @Test
  void aPictureShowsNoColourWhereOneDateIsMissing() {
    RasterOperation picture = Recoded.stretch(new Composite(0), 0, 10);
    assertThat(apply(picture, new float[] {-5, 5}, new float[] {10, GAP}))
        .containsExactly(1, GAP, 255, GAP, 64.5f, GAP);
  }

  @Test
  void otsuPartsTwoClassesHoweverTheyWereCounted() {
    Histogram low = new Histogram();
    Histogram high = new Histogram();
    for (float value : Noise.floats(5000, 0.1, 1)) {
      low.add(value);
      high.add(value + 7);
    }
    assertThat(low.quantile(0.5)).isBetween(9.9f, 10.1f);
    assertThat(low.merge(high).otsu()).isBetween(12.8f, 14.2f);
  }

  @Test
  void anUnchangedSceneHasNoChangeAboveOtsusThreshold() {
    Histogram histogram = new Histogram();
    assertThat(histogram.otsu()).isZero();
    histogram.add(3);
    assertThat(histogram.otsu()).isBetween(3f, 3.01f);
  }

  private static float[] apply(RasterOperation operation, float[] before, float[] after) {
    Window image = new Window(0, 0, before.length, 1);
    Window around = Mirror.around(image, operation.haloColumns(), 0);
    List<Raster> inputs = List.of(Raster.allocate(around, 1), Raster.allocate(around, 1));
    Mirror.pad(new Raster(image, 1, before), image, inputs.get(0));
    Mirror.pad(new Raster(image, 1, after), image, inputs.get(1));
    Raster out = Raster.allocate(image, operation.bands(1));
    operation.apply(inputs, out);
    return out.samples();
  }
}
