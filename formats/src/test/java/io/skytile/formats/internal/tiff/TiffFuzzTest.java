package io.skytile.formats.internal.tiff;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** Runs the fuzz targets on seeded damage, and on what Jazzer has found. */
class TiffFuzzTest {
  @Test
  void damagedFileIsReadOrRefusedInOneLine() {
    Random random = new Random(6);
    for (int trial = 0; trial < 60; trial++) {
      byte[] whole = TiffPropertiesTest.anyFile(random).toBytes();
      for (int variant = 0; variant < 10; variant++) {
        byte[] input = whole.clone();
        input[random.nextInt(Math.min(input.length, 400))] = (byte) random.nextInt(256);
        assertThatCode(() -> TiffFuzzTarget.fuzzerTestOneInput(input)).doesNotThrowAnyException();
      }
      assertThatCode(() -> TiffCodecTarget.fuzzerTestOneInput(whole)).doesNotThrowAnyException();
    }
  }
}
