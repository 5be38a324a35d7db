package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.cli.sky.Differences.Found;
import io.skytile.cli.testing.Run;
import io.skytile.cli.testing.StarField;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SubtractTest {
  private static final String OUTPUTS = " -o ~/d.fits --candidates ~/c.csv";
  private static final String FOLDER =
      "subtract ~/in --reference ~/ref.fits -o ~/out/ --candidates ~/c.csv --plot ~/p.png";

  @TempDir Path folder;

  private Path file(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return folder.resolve(name);
  }

  private Run subtract(String options) {
    return Run.in(folder, "subtract ~/sci.fits --reference ~/ref.fits" + options);
  }

  private List<Found> found() throws IOException {
    return Differences.candidates(file("c.csv"));
  }

  @Test
  void candidatesTakeHeaderColumns() throws IOException {
    StarField.reference().write(file("ref.fits"));
    StarField.science().with(99, 99, 9000).write(file("sci.fits"));

    subtract(" --candidates ~/c.csv --header-columns CRVAL1").ends(0);

    assertThat(Outputs.rows(file("c.csv")))
        .isNotEmpty()
        .allMatch(row -> Double.parseDouble(row.get("CRVAL1")) == 150);
    subtract(" -o ~/d.fits --header-columns GAIN").ends(2, "needs --candidates");
  }

  /** A kernel from so few stars may leave a residual on a star in a corner. */
  private void assertTwoChanges() throws IOException {
    assertThat(found()).filteredOn(one -> one.flags() == 0).hasSize(2);
    assertThat(found()).hasSizeLessThanOrEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "alard-lupton, 3, 4.2, REFERENCE",
    "alard-lupton, 4.2, 3, SCIENCE",
    "zogy, 3, 4.2, ''",
    "zogy, 4.2, 3, ''"
  })
  void findsWhatAppearedAndWhatFaded(
      String method, double referenceFwhm, double scienceFwhm, String blurred) throws IOException {
    new StarField(referenceFwhm, 1, 1).with(194.2, 150.6, 8000).write(file("ref.fits"));
    new StarField(scienceFwhm, 0.8, 2)
        .with(98.3, 102.7, 10_000)
        .shifted(3.4, -2.3)
        .write(file("sci.fits"));

    subtract(OUTPUTS + " --method " + method).ends(0);

    assertTwoChanges();

    Found appeared = Differences.at(found(), 101.7, 100.4, 0.2);
    Found faded = Differences.at(found(), 197.6, 148.3, 0.2);
    assertThat(appeared.flux()).isCloseTo(8000, within(3 * appeared.error()));
    assertThat(faded.flux()).isCloseTo(-6400, within(3 * faded.error()));
    assertThat(faded.score()).isCloseTo(faded.flux() / faded.error(), within(0.01));
    assertThat(appeared.ra()).isCloseTo(150 - 98.3e-4, within(2e-5));
    assertThat(appeared.dec()).isCloseTo(102.7e-4, within(2e-5));
    Path difference = file("d.fits");
    assertThat(Differences.header(difference).text("SUBCONV").orElse("")).isEqualTo(blurred);
    assertThat(Differences.header(difference).number("SUBRATIO").orElseThrow())
        .isCloseTo(0.8, withinPercentage(2.5));
    // These rows hold only steady stars, whose wings make the sky's noise seem a little larger.
    assertThat(Differences.scatter(difference, 175)).isBetween(0.9, 1.05);
    assertThat(Differences.aperture(difference, 101.7, 100.4, 10))
        .isCloseTo(8000, withinPercentage(12));
    assertThat((double) Differences.pixels(difference, 2).get(102, 100))
        .isCloseTo(appeared.score(), withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"alard-lupton", "zogy"})
  void tilesRegionsAndEnginesChangeNothing(String method) throws IOException {
    StarField.reference().withPixel(150, 136, Float.NaN).write(file("ref.fits"));
    StarField.science().with(98, 73, 9000).shifted(1.5, 0.25).write(file("sci.fits"));
    String options = OUTPUTS + " --overwrite --plot ~/p.png --threshold 3 --method " + method;
    subtract(options).ends(0);
    List<Object> whole = results();
    assertThat(found()).hasSizeGreaterThan(3);

    String engine = method.equals("zogy") ? " --threads 2" : " --engine spark";
    for (String cut : List.of(" --tile 37x50", " -D fs.local.block.size=90000" + engine)) {
      subtract(options + cut).ends(0);
      assertThat(results().equals(whole)).as(cut).isTrue();
    }
  }

  private List<Object> results() throws IOException {
    List<Object> all = new ArrayList<>(found());
    all.add(ByteBuffer.wrap(Files.readAllBytes(file("p.png"))));
    for (int hdu = 0; hdu < 3; hdu++) {
      all.add(FloatBuffer.wrap(Differences.pixels(file("d.fits"), hdu).samples()));
    }
    return all;
  }

  @Test
  void flagsSayWhyACandidateIsSuspect() throws IOException {
    StarField.reference().with(98, 102, 20_000).with(242, 198, 400_000).write(file("ref.fits"));
    StarField.science()
        .with(99.5, 102, 20_000)
        .with(242, 198, 430_000)
        .with(13, 150, 9000)
        .with(194, 54, 9000)
        .withPixel(196, 54, 65_000)
        .write(file("sci.fits"));

    subtract(" --candidates ~/c.csv").ends(0);

    assertThat(Differences.at(found(), 101, 102, 2).flags() & 7).isEqualTo(1);
    assertThat(Differences.at(found(), 13, 150, 1).flags()).isEqualTo(2);
    assertThat(Differences.at(found(), 194, 54, 1).flags()).isEqualTo(4);
    assertThat(Differences.at(found(), 242, 198, 1).flags()).isEqualTo(8);
    assertThat(folder).isDirectoryNotContaining("glob:**/d.fits");
  }

  @Test
  void weightsAndMasksOfBothImagesCount() throws IOException {
    StarField.reference().withPixel(98, 102, 30_000).write(file("ref.fits"));
    float[] weights = new float[StarField.WIDTH * StarField.HEIGHT];
    Arrays.fill(weights, 7);
    weights[102 * StarField.WIDTH + 98] = 0;
    Files.write(file("ref.weight.fits"), StarField.plane(new FitsBuilder(), weights, "").bytes());
    FitsBuilder science =
        StarField.science().withPixel(194, 54, 30_000).addTo(new FitsBuilder(), "");
    Arrays.fill(weights, 1 / 10_000f);
    StarField.plane(science, weights, "EXTNAME='WEIGHT' SKYPLANE=T");
    float[] mask = new float[weights.length];
    mask[54 * StarField.WIDTH + 194] = 8;
    Files.write(
        file("sci.fits"), StarField.plane(science, mask, "EXTNAME='MASK' SKYPLANE=T").bytes());

    assertThat(subtract(OUTPUTS).ends(0, "Wrote 0 candidates").messages()).isEmpty();

    Raster difference = Differences.pixels(file("d.fits"), 0);
    assertThat(
            new float[] {difference.get(194, 54), difference.get(98, 102), difference.get(99, 102)})
        .containsOnly(Float.NaN);
    assertThat(difference.get(195, 54)).isFinite();
    assertThat(1 / Differences.pixels(file("d.fits"), 1).get(50, 54)).isBetween(10_000f, 10_050f);
  }

  @Test
  void eachChipOfAMosaicGetsItsDifference() throws IOException {
    StarField.reference().write(file("ref.fits"));
    FitsBuilder chips = new FitsBuilder().hdu("SIMPLE=T BITPIX=8 NAXIS=0 EXTEND=T", new byte[0]);
    StarField.science().with(98, 102, 9000).addTo(chips, "EXTNAME='CCD1'");
    StarField.science().with(194, 54, 9000).shifted(-4, 0).addTo(chips, "EXTNAME='CCD2'");
    Files.write(file("sci.fits"), chips.bytes());

    subtract(OUTPUTS).ends(0);

    assertTwoChanges();

    assertThat(Differences.at(found(), 98, 102, 0.3).hdu()).isEqualTo(1);
    assertThat(Differences.at(found(), 190, 54, 0.3).hdu()).isEqualTo(2);
    assertThat(Differences.pixels(file("d.fits"), 6).get(190, 54)).isGreaterThan(20);
  }

  @Test
  void aFrameWithoutWcsTakesTheReferencesGrid() throws IOException {
    StarField.reference().write(file("ref.fits"));
    StarField.science().with(98, 102, 9000).withoutWcs().write(file("sci.fits"));

    subtract(" --candidates ~/c.csv").ends(0, "is taken to lie on the reference's grid");

    assertThat(Differences.at(found(), 98, 102, 0.3).dec()).isCloseTo(102e-4, within(3e-5));
  }

  @Test
  void fewStarsLowerTheOrderAndThenSkipTheFrame() throws IOException {
    StarField.reference().keeping(10).write(file("ref.fits"));
    StarField.science().keeping(10).write(file("sci.fits"));
    subtract(" --candidates ~/c.csv").ends(0, "sci.fits", "order was lowered from 2 to");

    StarField.reference().keeping(2).write(file("ref.fits"));
    Run failed = subtract(" -o ~/d.fits");
    assertThat(failed.exit()).isNotZero();
    assertThat(failed.err()).contains("sci.fits", "too few stars");
    assertThat(file("d.fits")).doesNotExist();
  }

  @Test
  void aFrameThatFailsLeavesNothingInAnyOutput() throws IOException {
    StarField.reference().write(file("ref.fits"));
    StarField.science().with(98, 102, 9000).write(file("in/good.fits"));
    StarField.science().shifted(5000, 0).write(file("in/elsewhere.fits"));
    StarField.science().shifted(20, 20).withoutWcs().write(file("in/moved.fits"));
    FitsBuilder chips = StarField.science().with(194, 54, 9000).addTo(new FitsBuilder(), "");
    Files.write(file("in/half.fits"), StarField.science().keeping(0).addTo(chips, "").bytes());

    Run.in(folder, FOLDER)
        .ends(3, "elsewhere.fits", "no usable pixel in common", "moved.fits", "half.fits");

    assertThat(file("out").toFile().list()).containsExactly("good.fits");
    assertThat(found()).singleElement().matches(one -> one.file().endsWith("good.fits"));
  }

  @Test
  void resumingDoesOnlyWhatAnOutputLacks() throws IOException {
    StarField.reference().write(file("ref.fits"));
    StarField.science().with(98, 102, 9000).write(file("in/b.fits"));
    Run.in(folder, FOLDER).ends(0);
    StarField.science().with(194, 54, 9000).write(file("in/a.fits"));

    Run.in(folder, FOLDER + " --resume").ends(0, "Wrote 2 candidates", "1 input was done earlier");
    Run.in(folder, FOLDER + " --resume").ends(0, "Nothing to do");

    List<Found> resumed = found();
    byte[] plot = Files.readAllBytes(file("p.png"));
    Files.delete(file("c.csv"));
    Files.delete(file("p.png"));
    Run.in(folder, FOLDER + " --resume").ends(0);
    assertThat(found()).isEqualTo(resumed);
    assertThat(file("p.png")).hasBinaryContent(plot);

    StarField.reference().with(194, 54, 9000).write(file("ref.fits"));
    Run.in(folder, FOLDER + " --resume").ends(0);
    assertThat(Differences.at(found(), 194, 54, 0.3).flux()).isNegative();
  }

  @ParameterizedTest
  @CsvSource({
    "--threshold 4, 'Give -o, --candidates or --plot'",
    "--candidates ~/c.txt, must end in .csv",
    "-o ~/d.fits --candidates ~/d.fits, Two outputs",
    "-o ~/d.fits --method hotpants, alard-lupton or zogy",
    "-o ~/d.fits --method zogy --kernel-order 1, only for --method alard-lupton",
    "-o ~/d.fits --kernel-order 4, from 0 to 3",
    "-o ~/d.fits --threshold 0, positive",
    "-o ~/ref.fits --overwrite, would overwrite the input",
    "--candidates ~/ref.fits --overwrite, would overwrite the input"
  })
  void wrongRequestsAreRefused(String options, String message) throws IOException {
    Files.copy(StarField.reference().keeping(0).write(file("ref.fits")), file("sci.fits"));
    Run run = subtract(" " + options);
    assertThat(run.exit()).isNotZero();
    assertThat(run.err()).contains(message);
  }
}
