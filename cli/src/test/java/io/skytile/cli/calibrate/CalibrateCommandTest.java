package io.skytile.cli.calibrate;

import static io.skytile.cli.testing.RawNight.HEIGHT;
import static io.skytile.cli.testing.RawNight.SKY;
import static io.skytile.cli.testing.RawNight.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.cli.testing.RawNight;
import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.image.MaskBits;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrateCommandTest {
  private static final int IMAGE = 0;
  private static final int WEIGHT = 1;
  private static final int MASK = 2;

  @TempDir Path folder;

  @BeforeEach
  void writeNight() throws IOException {
    RawNight.write(folder.resolve("raw"));
  }

  private Run run(String words) {
    return Run.in(folder, "calibrate " + words);
  }

  private float[][] images(String name) throws IOException {
    return RawNight.images(folder.resolve(name));
  }

  private List<String> names(String subfolder) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(subfolder))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  private void add(String name, String kind, int seconds, int light, String cards)
      throws IOException {
    RawNight.add(folder.resolve(name), kind, seconds, light, cards);
  }

  private void constant(String name, int side, int value, String cards) throws IOException {
    RawNight.frame(folder.resolve(name), side, side, (x, y) -> value, cards);
  }

  private void assertSame(String name, String other) throws IOException {
    assertThat(Arrays.deepEquals(images(name), images(other)))
        .as("%s equals %s", name, other)
        .isTrue();
  }

  @Test
  void skyComesOutEvenAndEveryFaultHasItsBit() throws IOException {
    RawNight.frame(
        folder.resolve("bad.fits"), WIDTH, HEIGHT, (x, y) -> x == 5 && y == 6 ? 1 : 0, "");
    run("~/raw -o ~/out/ --cosmic-rays --mask ~/bad.fits --saturation 60000")
        .ends(0, "Found 2 bias, 2 dark, 2 flat, 2 science frames", "Wrote 2 images");

    float[][] result = images("out/science1.fits");
    assertThat(result[MASK][6 * WIDTH + 5]).isEqualTo(MaskBits.BAD);
    assertThat(result[MASK][40 * WIDTH + 50]).isEqualTo(MaskBits.BAD);
    assertThat(result[MASK][20 * WIDTH + 30]).isEqualTo(MaskBits.HOT);
    assertThat(result[MASK][25 * WIDTH + 15]).isEqualTo(MaskBits.COSMIC_RAY);
    for (int at = 0; at < WIDTH * HEIGHT; at++) {
      assertThat(result[WEIGHT][at] > 0).isEqualTo(result[MASK][at] == 0);
      if (result[MASK][at] % MaskBits.COSMIC_RAY == 0) {
        // The noise is 15, and the flat's mean response is 1.04.
        assertThat(result[IMAGE][at]).isCloseTo(1.04f * SKY, within(90f));
      }
    }
    assertThat(names("")).containsExactly(".out.ledger", "bad.fits", "out", "raw");
  }

  @Test
  void resultsDependOnNeitherTilesNorEngine() throws IOException {
    // Missing pixels and a blot without a good neighbour both take the whole frame's sky.
    Random random = new Random(1);
    RawNight.frame(
        folder.resolve("raw/science3.fits"),
        WIDTH + RawNight.STRIP,
        HEIGHT,
        (x, y) ->
            x == 70 && y > 60
                ? -1
                : 1000
                    + (x < WIDTH ? SKY : 0)
                    + random.nextInt(x / 12 == 3 && y / 12 == 5 ? 20_000 : 40),
        "EXPTIME=50 FILTER='r' GAIN=2 RDNOISE=6 BIASSEC='[121:128,10:90]' TRIMSEC='[1:120,1:100]'");
    run("~/raw -o ~/whole/ --cosmic-rays --threads 1").ends(0);
    run("~/raw -o ~/tiled/ --cosmic-rays --tile 17x9").ends(0);
    run("~/raw -o ~/spark/ --cosmic-rays --tile 200x30 --engine spark").ends(0);

    for (String name : names("whole")) {
      assertSame("tiled/" + name, "whole/" + name);
      assertSame("spark/" + name, "whole/" + name);
    }
    float[][] result = images("whole/science3.fits");
    assertThat(result[IMAGE][70 * WIDTH + 70]).isNaN();
    assertThat(result[MASK][70 * WIDTH + 70]).isEqualTo(MaskBits.BAD);
    assertThat(result[IMAGE][70 * WIDTH + 71]).isCloseTo(SKY, within(100f));
  }

  @Test
  void rowsBeyondTheStripTakeTheNearestLevel() throws IOException {
    RawNight.frame(
        folder.resolve("a.fits"),
        3,
        5,
        (x, y) -> x == 0 ? 10 * y : 100,
        "BIASSEC='[1:1,2:4]' TRIMSEC='[3:3,1:5]'");
    run("~/a.fits --no-masters -o ~/b.fits --tile 1x1").ends(0);
    run("~/a.fits --no-masters -o ~/c.fits --overscan none --trim [1:1,4:5] --saturation 40")
        .ends(0);

    assertThat(images("b.fits")[IMAGE]).containsExactly(90, 90, 80, 70, 70);
    assertThat(images("c.fits")[IMAGE]).containsExactly(30, 40);
    assertThat(images("c.fits")[MASK]).containsExactly(0, MaskBits.SATURATED);
  }

  @Test
  void savedMastersServeOtherNights() throws IOException {
    run("~/raw -o ~/direct/").ends(0);
    run("~/raw/bias1.fits ~/raw/bias2.fits ~/raw/dark* --save-masters ~/library")
        .ends(0, "Saved 2 masters");
    run("~/raw --masters ~/library --save-masters ~/library -o ~/mixed/")
        .ends(0, "master bias are not used", "Saved 1 master");
    run("~/raw/science1.fits --masters ~/library -o ~/one.fits").ends(0);

    assertThat(names("library"))
        .containsExactly("master_bias.fits", "master_dark.fits", "master_flat_r.fits");
    assertSame("mixed/science1.fits", "direct/science1.fits");
    assertSame("one.fits", "direct/science1.fits");
    run("~/raw --save-masters ~/library").ends(1, "already exists");
    run("~/raw --masters ~/direct -o ~/none/").ends(1, "holds no master");
    Files.delete(folder.resolve("library/master_bias.fits"));
    run("~/raw/science1.fits --masters ~/library -o ~/none/").ends(1, "lacks the master bias");
  }

  @Test
  void mastersOfVersion1StillServeAndNewerOnesAreRefused() throws IOException {
    Path saved = Shared.ROOT.resolve("cli/src/test/resources/masters-1").toAbsolutePath();
    constant("new.fits", 4, 1300, "EXPTIME=20 FILTER='r'");
    run("~/new.fits -o ~/out.fits --masters " + saved).ends(0);
    assertThat(images("out.fits")[IMAGE]).containsOnly(280);

    constant("future/master_bias.fits", 4, 0, "MASTER_V=2");
    run("~/new.fits -o ~/none.fits --masters ~/future").ends(1, "version 2");
  }

  @Test
  void resumeRedoesOnlyWhatHasChanged() throws IOException {
    String words = "~/raw -o ~/out/ --resume";
    run(words + " --save-masters ~/kept").ends(0);
    run(words + " --save-masters ~/kept").ends(0, "Nothing to do");
    add("raw/science3.fits", "OBJECT", 50, SKY, "");
    run(words + " --save-masters ~/kept").ends(0, "2 inputs were done earlier");
    float[] before = images("out/science1.fits")[IMAGE];

    add("raw/bias3.fits", "BIAS", 0, 0, "");
    run(words + " --save-masters ~/kept").ends(1, "already exists");
    assertThat(run(words).ends(0).out()).doesNotContain("earlier");
    assertThat(images("out/science1.fits")[IMAGE]).isNotEqualTo(before);
    run(words + " --cosmic-rays").ends(1, "other settings");
  }

  @Test
  void framesThatCannotBeCalibratedAreSkippedAndNamed() throws IOException {
    run("~/raw/science1.fits --no-masters -o ~/raw/done.fits").ends(0);
    add("raw/green.fits", "OBJECT", 50, SKY, "FILTER='g'");
    add("raw/binned.fits", "OBJECT", 50, SKY, "XBINNING=2");
    add("raw/iraf.fits", "OBJECT", 50, SKY, "ZEROCOR='Jan1'");
    add("raw/timeless.fits", "OBJECT", 50, SKY, "EXPTIME='?'");
    Files.writeString(folder.resolve("raw/cut.fits"), "SIMPLE  =");

    run("~/raw -o ~/out/ --strict").ends(1);
    run("~/raw -o ~/out/ --dry-run").ends(3, "green.fits", "Nothing was written");
    assertThat(names("")).containsExactly("raw");
    run("~/raw -o ~/out/")
        .ends(
            3,
            "green.fits: it lacks a flat for filter g",
            "binned.fits: it lacks a bias, dark or flat of its own size and binning",
            "done.fits: it is already calibrated",
            "iraf.fits: it is already calibrated",
            "timeless.fits: it lacks the exposure time",
            "cut.fits");
    assertThat(names("out")).containsExactly("science1.fits", "science2.fits");
  }

  @Test
  void spoiledFlatsAreLeftOut() throws IOException {
    run("~/raw -o ~/good/").ends(0);
    add("raw/full.fits", "FLAT", 1, 70_000, "SATURATE=65000");
    add("raw/dim.fits", "FLAT", 1, 200, "");
    run("~/raw -o ~/out/")
        .ends(0, "full.fits: 100% of it is saturated", "dim.fits: it is nearly dark");
    assertSame("out/science1.fits", "good/science1.fits");

    add("raw/green.fits", "OBJECT", 50, SKY, "FILTER='g'");
    add("raw/dim.fits", "FLAT", 1, 5, "FILTER='g'");
    run("~/raw -o ~/fewer/").ends(3, "green.fits: it lacks a master flat g");
    run("~/raw/green.fits ~/raw/dim.fits -o ~/none/")
        .ends(1, "lacks a master flat g", "nearly dark");
    assertThat(names("fewer")).containsExactly("science1.fits", "science2.fits");
    assertThat(names("")).noneMatch(name -> name.contains("none") || name.contains("masters"));
  }

  @Test
  void darksThatHoldTheBiasFitOnlyTheirOwnTimeAndSize() throws IOException {
    constant("odd/d1.fits", 4, 1010, "IMAGETYP='dark' EXPTIME=10");
    constant("odd/d2.fits", 4, 1030, "IMAGETYP='dark' EXPTIME=30");
    constant("odd/d3.fits", 6, 500, "IMAGETYP='dark' EXPTIME=10");
    constant("odd/a.fits", 4, 1100, "EXPTIME=10");
    constant("odd/b.fits", 4, 1100, "EXPTIME=30");
    constant("odd/c.fits", 4, 1100, "EXPTIME=20");
    constant("odd/e.fits", 6, 1100, "EXPTIME=10");

    run("~/odd -o ~/out/ --save-masters ~/kept").ends(3, "c.fits: it lacks a dark of 20 s");

    assertThat(names("kept"))
        .containsExactly(
            "master_dark_10s_4x4.fits", "master_dark_10s_6x6.fits", "master_dark_30s_4x4.fits");
    assertThat(images("out/a.fits")[IMAGE]).containsOnly(90);
    assertThat(images("out/b.fits")[IMAGE][0]).isCloseTo(70, within(1e-3f));
    assertThat(images("out/e.fits")[IMAGE]).containsOnly(600);
  }

  @Test
  void optionsNameWhatOddHeadersDoNot() throws IOException {
    constant("odd/a.fits", 4, 1000, "");
    constant("odd/b.fits", 4, 1010, "WHAT='Dark' SECS=10");
    constant("odd/c.fits", 4, 9000, "WHAT='SkyFlat' SECS=1 BAND='../a''b'");
    constant("odd/d.fits", 4, 1300, "SECS=20 BAND='../a''b' BIASSEC='[9:1,1:4]'");

    run("~/odd -o ~/out/").ends(1, "no bias, dark or flat among the 4 inputs");
    run("~/odd -o ~/out/ --kind-key WAHT").ends(1, "has the key WAHT");
    String keys = " --kind-key WHAT --exposure-key SECS --filter-key BAND";
    run("~/odd -o ~/out/ --bias ~/odd/a.fits --save-masters ~/kept" + keys)
        .ends(0, "Ignored BIASSEC");
    run("~/odd/d.fits -o ~/again/ --masters ~/kept" + keys).ends(0);

    assertThat(images("out/d.fits")[IMAGE]).containsOnly(280);
    assertSame("again/d.fits", "out/d.fits");
  }

  @Test
  void nodataOfRawFramesHidesNoPixelOfAMaster() throws IOException {
    RawNight.frame(folder.resolve("odd/a.fits"), 3, 1, (x, y) -> 1000, "IMAGETYP='zero'");
    RawNight.frame(folder.resolve("odd/b.fits"), 3, 1, (x, y) -> x == 1 ? 0 : 1000 + 10 * x, "");
    run("~/odd -o ~/out/ --overscan [1:1,1:1] --input-nodata 0").ends(0);

    assertThat(images("out/b.fits")[IMAGE][2]).isEqualTo(20);
    assertThat(images("out/b.fits")[MASK]).containsExactly(0, MaskBits.BAD, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-o ~/out/ --combine mode",
        "-o ~/out/ --cosmic-limit 3",
        "-o ~/out/ --cosmic-rays --cosmic-share 2",
        "-o ~/out/ --gain 0",
        "-o ~/out/ --trim [5:1,1:2]",
        "--no-masters --save-masters ~/kept"
      })
  void wrongOptionsAreUsageErrors(String options) {
    run(("~/raw " + options).strip()).ends(2);
  }
}
