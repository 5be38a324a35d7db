package io.skytile.solvers.internal.ops.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class CubeFilterTest {
  private static final int SIDE = 20;
  private static final int BANDS = 200;

  /** Each band is constant at its own number, and the largest request is remembered. */
  private static final class Cube implements ImageSource {
    int mostBands;

    @Override
    public ImageInfo info() {
      return ImageInfo.only(
          "cube", SIDE, SIDE, BANDS, Encoding.of(SampleType.FLOAT32), Metadata.NONE);
    }

    @Override
    public void read(Window window, int firstBand, int bands, float[] out) {
      mostBands = Math.max(mostBands, bands);
      for (int i = 0; i < window.area() * bands; i++) {
        out[i] = firstBand + i / (int) window.area();
      }
    }

    @Override
    public void readStored(Window window, int firstBand, int bands, byte[] out) {
      throw new UnsupportedOperationException();
    }
  }

  @Test
  void aWideWindowHoldsTheHalosOfAFewBandsAtATime() throws IOException {
    Cube cube = new Cube();
    Filter filter = new Filter(new Mean(new WindowSize(301, 301)), OutputType.DEFAULT);
    float[] means = filter.apply(List.of(cube)).read(cube.info().bounds()).samples();
    assertThat(cube.mostBands).isLessThan(BANDS / 2);
    for (int band = 0; band < BANDS; band++) {
      assertThat(means[band * SIDE * SIDE + 7]).isEqualTo(band);
    }
  }
}
