package io.skytile.formats.internal.fuzz;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the fuzz targets on seeded mutations, so that they stay in working order. */
class ReaderFuzzTest {
  private static void run(String target, byte[] input) throws IOException {
    switch (target) {
      case "Fits" -> FitsTarget.fuzzerTestOneInput(input);
      case "FitsTile" -> FitsTileTarget.fuzzerTestOneInput(input);
      case "Envi" -> EnviTarget.fuzzerTestOneInput(input);
      default -> TextTarget.fuzzerTestOneInput(input);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Fits", "FitsTile", "Envi", "Text"})
  void damagedInputIsReadOrRefusedInOneLine(String target) {
    Random random = new Random(4);
    for (byte[] seed : ReaderSeeds.of(target)) {
      for (int trial = 0; trial < 200; trial++) {
        byte[] input = seed.clone();
        for (int change = 0; change < trial % 5; change++) {
          input[random.nextInt(input.length)] = (byte) random.nextInt(256);
        }
        assertThatCode(() -> run(target, input)).as("trial " + trial).doesNotThrowAnyException();
      }
    }
  }
}
