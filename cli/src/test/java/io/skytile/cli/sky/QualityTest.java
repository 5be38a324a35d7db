package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.skytile.formats.testing.FitsBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QualityTest {
  private static final int SIDE = 160;
  private static final int SPACING = 40;
  private static final String LINE = "extract ~/in --zero-point 25 -o ~/c.csv";

  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void writeNight() throws IOException {
    archive = new Archive(folder);
    for (int i = 0; i < 5; i++) {
      archive.write("in/good" + i + ".fits", frame(i, 100, 3, 3, 0, "r"));
    }
    archive.write("in/other-filter.fits", frame(5, 900, 3, 3, 0, "z"));
    archive.write("in/spoilt.fits", frame(6, 900, 3, 3, 16, "r"));
    archive.write("in/trailed.fits", frame(7, 100, 6, 3, 0, "r"));
  }

  /** Sixteen Gaussian stars of these widths, on a sky with a noise of 5. */
  private static byte[] frame(
      int seed, double sky, double width, double height, int missingColumns, String filter) {
    Random random = new Random(seed);
    ByteBuffer pixels = ByteBuffer.allocate(Float.BYTES * SIDE * SIDE);
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        double dx = (x % SPACING - 20.3) / width;
        double dy = (y % SPACING - 19.6) / height;
        double value = sky + 2000 * Math.pow(0.5, 4 * (dx * dx + dy * dy));
        pixels.putFloat(
            x < missingColumns ? Float.NaN : (float) (value + 5 * random.nextGaussian()));
      }
    }
    String cards =
        "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRPIX1=1 CRPIX2=1 CRVAL1=1 CRVAL2=1 CD1_1=1E-4"
            + " CD2_2=1E-4 FILTER='%s'".formatted(filter);
    return new FitsBuilder()
        .image(-32, FitsBuilder.axes(SIDE, SIDE), pixels.array(), cards)
        .bytes();
  }

  @Test
  void eachFrameHasItsFiguresAndTheOddOnesAreMarked() throws IOException {
    JsonNode frames = archive.resume(0, LINE).get("quality");

    JsonNode good = frames.get(0);
    assertThat(good.get("sky").asDouble()).isCloseTo(100, within(0.5));
    assertThat(good.get("noise").asDouble()).isCloseTo(5, within(0.4));
    assertThat(good.get("seeing").asDouble()).isCloseTo(3, within(0.03));
    assertThat(good.get("seeingArcsec").asDouble()).isCloseTo(1.08, within(0.02));
    // A fitted star of this width gathers the noise of 20.4 pixels.
    assertThat(good.get("depth").asDouble())
        .isCloseTo(25 - 2.5 * Math.log10(5 * 5 * Math.sqrt(20.4)), within(0.1));
    assertThat(frames.get(6).get("maskedShare").asDouble()).isEqualTo(0.1);
    assertThat(frames.get(7).get("ellipticity").asDouble()).isCloseTo(0.5, within(0.02));
    assertThat(frames.findValues("outliers"))
        .extracting(keys -> keys.toString().replace("\"", ""))
        .containsExactly(
            "[]", "[]", "[]", "[]", "[]", "[]", "[sky,maskedShare]", "[seeing,ellipticity,depth]");
  }

  @Test
  void theFiguresDependOnNoTilingAndOutlastAResume() throws IOException {
    JsonNode usual = archive.resume(0, LINE).get("quality");

    assertThat(archive.resume(0, LINE + " --overwrite").get("quality")).isEqualTo(usual);
    String cut = "extract ~/in --zero-point 25 -o ~/d.csv --tile 50x30 -Dfs.local.block.size=30000";
    assertThat(archive.resume(0, cut + " --overwrite").get("quality")).isEqualTo(usual);
  }

  @Test
  void thePageBeginsWithTheOddFrames() throws IOException {
    archive.run(0, LINE + " --report ~/r.html");

    assertThat(Files.readString(folder.resolve("r.html")))
        .containsSubsequence(
            "2 of 8 frames stand out",
            "spoilt.fits",
            "<mark>900</mark>",
            "good0.fits",
            "Throughput");
  }
}
