package io.skytile.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.demo.SurveyField;
import io.skytile.solvers.internal.demo.SurveyNight;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyDemoTest {
  @TempDir static Path folder;
  private static Run run;

  @BeforeAll
  static void runTheDemo() {
    run = Run.of(List.of("demo", "--survey", "-o", home().toString())).ends(0, "report.html");
  }

  private static Path home() {
    return folder.resolve("a <b> [1]");
  }

  /** The cells of these columns in each row. */
  private static List<double[]> rows(String name, String... columns) throws IOException {
    List<String> lines = Files.readAllLines(home().resolve(name));
    List<String> heads = List.of(lines.get(0).split(","));
    return lines.stream()
        .skip(1)
        .map(line -> line.split(","))
        .map(
            row ->
                Stream.of(columns)
                    .mapToDouble(c -> Double.parseDouble(row[heads.indexOf(c)]))
                    .toArray())
        .toList();
  }

  @Test
  void findsThePlantedTransientsAndFollowsTheirLight() throws IOException {
    List<double[]> found = rows("transients.csv", "ALPHA_J2000", "DELTA_J2000", "FLUX", "FLAGS");
    List<double[]> points = rows("curves.csv", "ID", "MJD", "FLUX_APER", "FLUXERR_APER", "FLAGS");
    assertThat(found).hasSameSizeAs(SurveyField.TRANSIENTS);
    for (SurveyField.Transient planted : SurveyField.TRANSIENTS) {
      double[] row =
          found.stream()
              .filter(at -> planted.arcsecondsFrom(at[0], at[1]) < 0.2)
              .findAny()
              .orElseThrow();
      assertThat(row[3]).isZero();
      int id = found.indexOf(row) + 1;
      // The co-add holds the mean of the frames that have no masked pixel there.
      double mean =
          points.stream()
              .filter(point -> point[0] == id && point[4] == 0)
              .mapToDouble(point -> planted.flux(point[1] - SurveyNight.FIRST_MJD))
              .average()
              .orElseThrow();
      assertThat(row[2]).isCloseTo(mean, withinPercentage(10));
      assertThat(points.stream().filter(point -> point[0] == id && point[4] == 0))
          .hasSizeGreaterThanOrEqualTo(SurveyNight.LATER_DAYS.size() - 2)
          .allSatisfy(
              point -> {
                // The aperture holds 96% of a star's light, give or take 2% for the seeing.
                double light = 0.96 * planted.flux(point[1] - SurveyNight.FIRST_MJD);
                assertThat(point[2]).isCloseTo(light, within(0.02 * light + 4 * point[3]));
              });
    }
    assertThat(rows("deep.csv", "X_IMAGE")).hasSizeBetween(150, 200);
  }

  @Test
  void thePageAndTheTutorialShowTheCommandsThatRan() throws IOException {
    String page = Files.readString(home().resolve("report.html"));
    String tutorial = Files.readString(Shared.ROOT.resolve("docs/tutorial-sky.md"));
    assertThat(page.split("data:image/png;base64,iVBOR")).hasSize(1 + 5);
    assertThat(
            run.out().lines().filter(line -> line.startsWith("$ ")).map(line -> line.substring(2)))
        .hasSize(6)
        .allSatisfy(command -> assertThat(page).contains(command))
        .allSatisfy(command -> assertThat(tutorial.replaceAll("\\\\\\n +", "")).contains(command));
    assertThat(run.err()).doesNotContain("skipped");
  }

  @Test
  void keepsWhatTheFolderHolds(@TempDir Path other) throws IOException {
    Files.createDirectory(other.resolve("night"));
    Run.in(other, "demo --survey -o ~/").ends(1, "night", "--overwrite");
    assertThat(other.toFile().list()).containsExactly("night");
  }
}
