package io.skytile.cli.pipe;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.testing.RawNight;
import io.skytile.cli.testing.Run;
import io.skytile.cli.testing.StarNight;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A pipeline gives what its separate commands give. */
class PipeTest {
  private static final String DEEP =
      "pipe calibrate ~/night --cosmic-rays ! coadd -o ~/out/deep.fits ! extract -o ~/out/deep.csv";
  private static final String EACH =
      "pipe calibrate ~/night --cosmic-rays ! background --subtract -o ~/out/less/ ! extract -o ~/out/each.csv";

  @TempDir static Path separate;
  @TempDir Path folder;

  @BeforeAll
  static void runTheSeparateCommands() throws IOException {
    StarNight.write(separate.resolve("night"));
    for (String command :
        List.of(
            "calibrate ~/night --cosmic-rays -o ~/clean/ --save-masters ~/masters/",
            "coadd ~/clean -o ~/deep.fits",
            "extract ~/deep.fits -o ~/deep.csv",
            "background ~/clean --subtract -o ~/less/",
            "extract ~/less -o ~/each.csv",
            "coadd ~/clean/science[123].fits -o ~/early.fits",
            "subtract ~/clean/science4.fits --reference ~/early.fits --candidates ~/new.csv")) {
      Run.in(separate, command).ends(0);
    }
  }

  @BeforeEach
  void writeTheNight() throws IOException {
    StarNight.write(folder.resolve("night"));
  }

  /** With each file's name alone, since the rows of a pipeline name its own inputs. */
  private static List<String> rows(Path table) throws IOException {
    return Files.readAllLines(table).stream().map(row -> row.replaceAll("/[^,]*/", "")).toList();
  }

  private void assertSameRows(String table, int least) throws IOException {
    assertThat(rows(folder.resolve("out/" + table)))
        .hasSizeGreaterThan(least)
        .isEqualTo(rows(separate.resolve(table)));
  }

  private void assertSamePixels(String image) throws IOException {
    assertThat(
            Arrays.deepEquals(
                RawNight.images(folder.resolve("out/" + image)),
                RawNight.images(separate.resolve(image))))
        .as(image)
        .isTrue();
  }

  private List<String> names(String below) {
    return List.of(folder.resolve(below).toFile().list());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--threads 2", "--tile 64x37 -Dfs.local.block.size=40000", "--engine spark"})
  void aNightBecomesADeepImageAndItsCatalogue(String options) throws IOException {
    Run run = Run.in(folder, DEEP + " " + options).ends(0, "4 science frames", "from 4 images");

    assertSamePixels("deep.fits");
    assertSamePixels("deep.weight.fits");
    assertSameRows("deep.csv", 25);
    assertThat(run.output()).doesNotContain(".steps");
    assertThat(names("out"))
        .filteredOn(name -> !name.endsWith(".ledger"))
        .containsExactlyInAnyOrder("deep.fits", "deep.weight.fits", "deep.csv");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--threads 2",
        "--tile 64x37 -Dfs.local.block.size=20000",
        "--engine spark -Dfs.local.block.size=40000"
      })
  void stepsOnSingleFramesWriteOnlyWhatIsAskedFor(String options) throws IOException {
    Run.in(folder, EACH + " " + options).ends(0);

    assertSamePixels("less/science3.fits");
    assertSameRows("each.csv", 100);
    assertThat(names("out"))
        .containsExactlyInAnyOrder("less", "each.csv", ".less.ledger", ".each.csv.ledger");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--threads 1", "--engine spark"})
  void rawFramesBecomeCandidates(String options) throws IOException {
    Run.in(folder, "pipe " + subtraction() + " --candidates ~/out/new.csv " + options).ends(0);

    assertSameRows("new.csv", 1);
    assertThat(names("out")).containsExactlyInAnyOrder("new.csv", ".new.csv.ledger");
  }

  private static String subtraction() {
    return "calibrate ~/night/science4.fits --cosmic-rays --masters %s/masters ! subtract --reference %<s/early.fits"
        .formatted(separate);
  }

  @Test
  void arrivingFramesBecomeCandidates() throws IOException {
    Files.createDirectory(folder.resolve("in"));
    Files.move(folder.resolve("night/science4.fits"), folder.resolve("in/science4.fits"));

    Run.in(
            folder,
            "watch "
                + subtraction().replace("night/science4.fits", "in")
                + " --candidates ~/out/ --poll 30ms --stop-when-idle 0")
        .ends(0);

    assertThat(rows(folder.resolve("out/part-00000001.csv")))
        .isEqualTo(rows(separate.resolve("new.csv")));
  }

  @Test
  void scenesAreFilteredIntoAMosaic() throws IOException {
    for (int scene = 0; scene < 2; scene++) {
      Run.in(folder, "calc a ~/night/flat1.fits --type uint16 -o ~/scenes/" + scene + ".tif")
          .ends(0);
      Files.writeString(
          folder.resolve("scenes/" + scene + ".tif.aux.xml"),
          "<PAMDataset><SRS>EPSG:32633</SRS><GeoTransform>%d,10,0,5500000,0,-10</GeoTransform></PAMDataset>"
              .formatted(500_000 + 2000 * scene));
    }
    Run.in(folder, "filter lee ~/scenes --size 7 -o ~/filtered/").ends(0);
    Run.in(folder, "mosaic ~/filtered --crs EPSG:3035 --cog -o ~/separate.tif").ends(0);

    Run.in(
            folder,
            "pipe filter lee ~/scenes --size 7 ! mosaic --crs EPSG:3035 --cog -o ~/piped.tif")
        .ends(0, "from 2 images");

    assertThat(
            Arrays.deepEquals(
                RawNight.images(folder.resolve("piped.tif")),
                RawNight.images(folder.resolve("separate.tif"))))
        .isTrue();
  }

  @Test
  void laterStepsDoNotReadARawFrameAgain() throws IOException {
    String calibrate =
        "calibrate ~/night/science* --masters " + separate + "/masters --cosmic-rays";
    Run.in(folder, calibrate + " -o ~/alone/ --report ~/alone.json").ends(0);
    Run.in(
            folder,
            "pipe "
                + calibrate
                + " ! background --subtract ! extract -o ~/all.csv --refine 1 --report ~/pipe.json")
        .ends(0);

    assertThat(bytesRead("pipe.json")).isPositive().isLessThanOrEqualTo(bytesRead("alone.json"));
  }

  private long bytesRead(String report) throws IOException {
    return new ObjectMapper().readTree(folder.resolve(report).toFile()).get("bytesRead").asLong();
  }

  @Test
  void aFrameThatFailsInAStepIsInNoOutput() throws IOException {
    StarNight.science(folder.resolve("night/science2.fits"), 2, 99);

    Run.in(
            folder,
            "pipe calibrate ~/night -o ~/clean/ ! align --reference "
                + separate
                + "/deep.fits ! extract -o ~/all.csv")
        .ends(3, "science2.fits: in step 2 (align), ");

    assertThat(names("clean"))
        .containsExactlyInAnyOrder("science1.fits", "science3.fits", "science4.fits");
    assertThat(folder.resolve("all.csv"))
        .content()
        .contains("science3.fits")
        .doesNotContain("science2.fits");
  }

  @Test
  void resumeDoesOnlyWhatEachOutputLacks() throws IOException {
    Path late = folder.resolve("night/science4.fits");
    Files.move(late, folder.resolve("late"));
    Run.in(folder, EACH).ends(0);
    Files.move(folder.resolve("late"), late);
    Files.delete(folder.resolve("out/less/science1.fits"));

    Run.in(folder, EACH + " --resume")
        .ends(0, "less/; 2 inputs were done earlier", "each.csv; 3 inputs were done earlier");

    assertSamePixels("less/science1.fits");
    assertSameRows("each.csv", 100);
    Run.in(folder, EACH + " --resume").ends(0, "Nothing to do");
    Run.in(folder, EACH.replace(" --cosmic-rays", "") + " --resume")
        .ends(1, "other settings", "step 1 (calibrate): --cosmic-rays");
  }

  @Test
  void aPipelineThatFailedLateGoesOnFromItsHiddenCopy() throws IOException {
    String far = DEEP.replace("coadd", "coadd --like ~/grid.fits");
    String cards =
        "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRPIX1=1 CRPIX2=1 CRVAL1=20 CRVAL2=2 CD1_1=-1E-4 CD2_2=1E-4";
    RawNight.frame(folder.resolve("grid.fits"), 50, 50, (x, y) -> 0, cards);
    Run.in(folder, far).ends(1, "step 2 (coadd)");
    assertThat(names("out")).noneMatch(name -> name.startsWith("deep"));
    Path copy = folder.resolve("out/.deep.csv.steps/1/step-1-calibrate/science1.fits");
    Files.copy(
        separate.resolve("deep.fits"),
        folder.resolve("grid.fits"),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(copy).exists();

    Run.in(folder, "plan " + far + " --resume").ends(0, "An earlier run has finished it");
    Run.in(folder, far + " --resume").ends(0);

    assertSamePixels("deep.fits");
    assertThat(copy).doesNotExist();
    Run.in(folder, far + " --resume").ends(0, "Nothing to do");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "calibrate ~/night ! coadd --combine often ! extract -o ~/a.csv|2|step 2 (coadd): --combine must be",
        "calibrate ~/night ! coadd ! extract -o ~/a.csv --thresold 3|2|step 3 (extract): ",
        "calibrate ~/night ! coadd ! extract -o ~/a.txt|2|step 3 (extract): The catalogue's name",
        "calibrate ~/night ! coadd -o ~/a.jpg|1|step 2 (coadd): Cannot write",
        "calibrate ~/night ! coadd -o ~/night/bias1.fits|1|step 2 (coadd): Cannot write",
        "calibrate ~/night ! coadd --like ~/none.fits -o ~/a.fits|1|in step 2 (coadd), no such file",
        "calibrate ~/night ! coadd ! filter mean|2|step 3 (filter): Missing required option",
        "calibrate ~/night ! coadd ~/night -o ~/a.fits|2|step 2 (coadd): its images come from",
        "calibrate ! coadd -o ~/a.fits|2|step 1 (calibrate): the first step must name",
        "calibrate ~/night ! ! coadd -o ~/a.fits|2|Step 2 is empty",
        "calibrate ~/night ! codd -o ~/a.fits|2|step 2 (codd): there is no such command",
        "calibrate ~/night ! info|2|step 2 (info): this command cannot be a step",
        "extract ~/night -o ~/a.csv ! coadd -o ~/a.fits|2|step 1 (extract): it gives no images",
        "calibrate ~/night ! calc a-b -o ~/a/|1|in step 2 (calc), ",
        "calibrate ~/night ! filter mean --input-nodata 0 -o ~/a/|2|give it to the first step",
        "calibrate ~/night -o ~/a/ ! filter mean -o ~/a/|1|both step 1 (calibrate) and step 2 (filter)",
      })
  void theWholeChainIsCheckedBeforeAnyWork(String steps, int exit, String message) {
    Run.in(folder, "pipe " + steps).ends(exit, message);

    assertThat(names("")).containsExactly("night");
  }

  @Test
  void stepsComeFromAFile() throws IOException {
    Files.writeString(
        folder.resolve("steps.txt"),
        "\ufeff# The deep field\r\ncalibrate\t--cosmic-rays  # inputs follow\r\n\r\ncoadd \\\r\n  -o '~/out/deep.fits'\r\n! extract -o \"~/out/deep.csv\" --overwrite"
            .replace("~", folder.toString()));

    Run.in(folder, "pipe --file ~/steps.txt ~/night").ends(0);

    assertSameRows("deep.csv", 25);
    Files.writeString(folder.resolve("steps.txt"), "calibrate\ncalc 'a+1");
    Run.in(folder, "pipe --file ~/steps.txt ~/night").ends(1, "steps.txt: line 2 has a quote");
  }

  @Test
  void planExplainsThePassesAndWritesNothing() {
    Run.in(folder, "plan " + DEEP.replace("! coadd", "! background --subtract ! coadd"))
        .ends(
            0,
            "Pass 1: step 1 (calibrate), step 2 (background)",
            "hidden copy for step 3 (coadd)",
            "Pass 3: step 4 (extract)");

    assertThat(names("")).containsExactly("night");
  }

  @Test
  void theNodataValueOfTheInputsIsAnOrdinaryValueLaterOn() throws IOException {
    RawNight.frame(folder.resolve("in/a.fits"), 4, 1, (x, y) -> x, "");

    Run.in(folder, "pipe calc a-1 ~/in --input-nodata 0 ! stack mean -o ~/mean.fits").ends(0);

    assertThat(Arrays.toString(RawNight.images(folder.resolve("mean.fits"))[0]))
        .isEqualTo("[NaN, 0.0, 1.0, 2.0]");
  }

  @Test
  void watchTakesEachArrivalThroughTheStepsOnce() throws IOException {
    String watch =
        "watch calibrate ~/night --masters "
            + separate
            + "/masters --cosmic-rays ! background --subtract -o ~/out/less/ ! extract -o ~/out/parts/ --poll 30ms --stop-when-idle 0";
    Files.move(folder.resolve("night/science4.fits"), folder.resolve("late"));
    Run.in(folder, watch)
        .ends(3, "from 3 files", "bias1.fits: in step 1 (calibrate), it is a bias");
    Files.move(folder.resolve("late"), folder.resolve("night/science4.fits"));

    Run.in(folder, watch).ends(3, "from 1 file");

    List<String> rows = new ArrayList<>();
    for (String part : names("out/parts")) {
      if (!part.startsWith(".")) {
        rows.addAll(rows(folder.resolve("out/parts/" + part)).stream().skip(1).toList());
      }
    }
    assertThat(rows)
        .containsExactlyInAnyOrderElementsOf(
            rows(separate.resolve("each.csv")).stream().skip(1).toList());
    assertSamePixels("less/science4.fits");
    Run.in(folder, "watch calibrate ~/night ! extract -o ~/other/").ends(2, "need --masters");
    Run.in(folder, "watch calibrate ~/night ! coadd ! extract -o ~/other/")
        .ends(2, "step 2 (coadd): watch takes only");
  }
}
