package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.cli.sky.Differences.Found;
import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Subtraction against the truth of made-up nights, and against a real pair. */
class SubtractPeersTest {
  private static final String OUTPUTS = " -o ~/d.fits --candidates ~/c.csv --overwrite";
  private static final double PIXEL_DEGREES = 0.4 / 3600;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"alard-lupton", "zogy"})
  void theTransientOfARealPairKeepsItsFlux(String method) throws IOException {
    Path data = Shared.path("data/epochs");
    String pair =
        data.resolve("Stack-DEC-OBS04.fits")
            + " --reference "
            + data.resolve("Stack-DEC-OBS18.fits");

    Run.in(folder, "subtract " + pair + OUTPUTS + " --method " + method).ends(0);

    List<Found> found = Differences.candidates(folder.resolve("c.csv"));
    Found source = Differences.at(found, 128.58, 127.59, 0.5);
    assertThat(found).filteredOn(one -> one.flags() == 0).containsExactly(source);
    // A fit that took the host as a stamp would leave 57% of the flux.
    assertThat(Differences.aperture(folder.resolve("d.fits"), 128.58, 127.59, 8))
        .isCloseTo(
            Differences.aperture(data.resolve("FinalDifference.fits"), 128.58, 127.59, 8),
            withinPercentage(2));
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void bothMethodsFindEveryTransientOfANight(int seed) throws Exception {
    makeNight(seed);
    checkNight("alard-lupton");
    if (seed == 1) {
      double ratio = Differences.header(folder.resolve("d.fits")).number("SUBRATIO").orElseThrow();
      assertThat(ratio).as("beside HOTPANTS").isCloseTo(0.7542, withinPercentage(0.5));
    }
    checkNight("zogy");
  }

  private void makeNight(int seed) throws Exception {
    Path script = Shared.ROOT.resolve("benchmarks/peers/make_survey.py");
    Shared.run(
        Shared.python("astropy", "scipy"),
        script,
        folder,
        "--calibrated",
        "--cosmics",
        0,
        "--seed",
        seed);
    List<Object> swarp = new ArrayList<>(List.of(Shared.program("SWarp")));
    IntStream.range(0, 6)
        .forEach(frame -> swarp.add(folder.resolve("science_0" + frame + ".fits")));
    swarp.addAll(
        List.of(
            "-COMBINE_TYPE",
            "WEIGHTED",
            "-NTHREADS",
            1,
            "-WRITE_XML",
            "N",
            "-RESAMPLE_DIR",
            folder));
    swarp.addAll(List.of("-IMAGEOUT_NAME", folder.resolve("deep.fits")));
    swarp.addAll(List.of("-WEIGHTOUT_NAME", folder.resolve("deep.weight.fits")));
    Shared.run(swarp.toArray());
  }

  private void checkNight(String method) throws IOException {
    Run.in(
            folder,
            "subtract ~/science_07.fits --reference ~/deep.fits" + OUTPUTS + " --method " + method)
        .ends(0);
    List<Found> others = new ArrayList<>(Differences.candidates(folder.resolve("c.csv")));
    double scale = Differences.header(folder.resolve("d.fits")).number("FLXSCALE").orElseThrow();
    List<String> transients =
        Files.readAllLines(folder.resolve("truth.csv")).stream()
            .filter(line -> line.endsWith("transient"))
            .toList();
    assertThat(transients).hasSize(6);
    double worst = 0;
    for (String line : transients) {
      double[] truth =
          Arrays.stream(line.split(",", -1)).limit(3).mapToDouble(Double::parseDouble).toArray();
      Found match =
          others.stream()
              .filter(
                  one ->
                      Math.hypot(one.ra() - truth[0], one.dec() - truth[1]) < 2.5 * PIXEL_DEGREES)
              .findFirst()
              .orElseThrow(() -> new AssertionError(method + " misses " + line));
      others.remove(match);
      worst = Math.max(worst, Math.abs(match.flux() - truth[2] / scale) / match.error());
    }
    double scatter = Differences.scatter(folder.resolve("d.fits"), 0);
    System.out.printf(
        "%s: scatter %.3f, flux within %.1f errors, false %s%n",
        method,
        scatter,
        worst,
        others.stream()
            .map(one -> "%.0f,%.0f:%.1f/%d".formatted(one.x(), one.y(), one.score(), one.flags()))
            .toList());
    assertThat(scatter).as(method).isBetween(0.95, 1.05);
    assertThat(worst).as(method).isLessThan(4);
    assertThat(others).as(method).hasSizeLessThanOrEqualTo(3);
  }
}
