package io.skytile.solvers.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class LineChartTest {
  private static final int FIRST_COLOUR = 0xFF0072B2;

  @Test
  void ticksAreRoundAndCoverTheRange() {
    assertThat(Axis.linear(0.013, 0.037, 0).ticks())
        .extracting(Axis.Tick::label)
        .containsExactly("0.01", "0.015", "0.02", "0.025", "0.03", "0.035", "0.04");
    assertThat(Axis.logarithmic(-4.2, 6.1).ticks())
        .extracting(Axis.Tick::label)
        .containsExactly("1e-06", "1e-04", "0.01", "1", "100", "10000", "1e+06", "1e+08");
  }

  @Test
  void drawsWhatCanBeShownOfAwkwardSeries() throws IOException {
    for (double[] values : new double[][] {{3}, {0, 0}, {5, 5, 5}, {1e9, 1, 0, Double.NaN, -1}}) {
      assertThat(pixels(values)).contains(FIRST_COLOUR);
    }
    assertThat(pixels()).doesNotContain(FIRST_COLOUR);
  }

  private static int[] pixels(double... values) throws IOException {
    byte[] png =
        Pictures.png(new LineChart("Title", "x", "y").logarithmic().add("a", values).draw());
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    return Arrays.stream(pixels).distinct().toArray();
  }
}
