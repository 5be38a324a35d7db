package io.skytile.cli.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.RawNight;
import io.skytile.cli.testing.Run;
import io.skytile.cli.testing.SampleFiles;
import io.skytile.cli.testing.StarField;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.WcsCards;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that are cut as in {@code a.fits[17:300,31:280]}. */
class SectionTest {
  private static final String CUT = "[17:300,31:280]";
  private static final Window WINDOW = new Window(16, 30, 284, 250);

  @TempDir Path folder;

  @BeforeEach
  void writeFrame() throws IOException {
    StarField.reference().write(folder.resolve("a.fits"));
  }

  private Run run(String line) {
    return Run.in(folder, line);
  }

  private ImageFile open(String name) throws IOException {
    return ImageFiles.open(
        new org.apache.hadoop.fs.Path(folder.resolve(name).toUri()), new Configuration(false));
  }

  private ImageInfo info(String name, int image) throws IOException {
    try (ImageFile file = open(name)) {
      return file.images().get(image);
    }
  }

  private float[] pixels(String name, int image, Window window) throws IOException {
    try (ImageFile file = open(name)) {
      return file.reader(file.images().get(image)).read(window).samples();
    }
  }

  private float[] pixels(String name, int image) throws IOException {
    return pixels(name, image, info(name, image).bounds());
  }

  /** A catalogue's lines without their file. */
  private List<String> rows(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name)).stream()
        .map(line -> line.replaceFirst("^(\"[^\"]*\"|[^,]*),", ""))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {CUT, "[*,31:280]", "[17:300,*]", "[*,*]", "[5:5,300:300]", "[17:300]"})
  void cutsAsCfitsioDoes(String section) throws Exception {
    Shared.run(Shared.program("imcopy"), folder + "/a.fits" + section, folder + "/peer.fits");

    run("convert ~/a.fits" + section + " ~/own.fits").ends(0);

    assertThat(info("own.fits", 0).bounds()).isEqualTo(info("peer.fits", 0).bounds());
    assertThat(pixels("own.fits", 0)).isEqualTo(pixels("peer.fits", 0));
    for (String key : List.of("CRPIX1", "CRPIX2", "CRVAL1", "CRVAL2")) {
      assertThat(WcsCards.number(info("own.fits", 0).metadata().cards(), key, -1e9))
          .isEqualTo(WcsCards.number(info("peer.fits", 0).metadata().cards(), key, 1e9));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "b.fits.fz, '', [1], ''",
    "b.tif, ' --compress zstd', '', ' -D fs.local.block.size=40000 --tile 50x20'",
    "b.img, '', '', ' -D fs.local.block.size=40000'"
  })
  void everyFormatIsCut(String name, String writing, String hdu, String reading)
      throws IOException {
    run("convert ~/a.fits ~/" + name + writing).ends(0);

    run("convert ~/" + name + hdu + CUT + " ~/cut.fits" + reading).ends(0);

    assertThat(pixels("cut.fits", 0)).isEqualTo(pixels("a.fits", 0, WINDOW));
  }

  @Test
  @Tag("long")
  void aSectionReachesSparksTasks() throws IOException {
    run("convert ~/a.fits" + CUT + " ~/cut.fits -D fs.local.block.size=40000 --engine spark")
        .ends(0);

    assertThat(pixels("cut.fits", 0)).isEqualTo(pixels("a.fits", 0, WINDOW));
  }

  @Test
  void aSceneKeepsItsPlaceOnTheMap() throws IOException {
    SampleFiles.make(folder, "scenes/");
    run("mosaic ~/scenes -o ~/map.tif").ends(0);

    run("convert ~/map.tif[3:9,5:8] ~/cut.tif").ends(0);

    assertThat(info("cut.tif", 0).metadata().georeference().transform())
        .isEqualTo(info("map.tif", 0).metadata().georeference().transform().shifted(2, 4));
  }

  @Test
  void weightsBesideAFrameAreCutAlike() throws IOException {
    run("calc 1+abs(a)%3 ~/a.fits -o ~/a.weight.fits").ends(0);
    run("convert ~/a.fits" + CUT + " ~/b.fits").ends(0);
    run("convert ~/a.weight.fits" + CUT + " ~/b.weight.fits").ends(0);
    run("extract ~/b.fits -o ~/b.csv --weight {name}.weight.fits").ends(0);
    assertThat(rows("b.csv")).hasSizeGreaterThan(10);

    for (String weight :
        List.of("{name}.weight.fits", "~/a.weight.fits", "~/a.weight.fits" + CUT)) {
      run("extract ~/a.fits" + CUT + " -o ~/a.csv --overwrite --weight " + weight).ends(0);
      assertThat(rows("a.csv")).isEqualTo(rows("b.csv"));
    }
  }

  @Test
  void planesAndHeaderSectionsAreCutAlike() throws IOException {
    RawNight.write(folder.resolve("raw"));
    String name;
    run("calibrate ~/raw -o ~/clean/").ends(0);
    try (var files = Files.list(folder.resolve("clean"))) {
      name =
          files
              .map(file -> "" + file.getFileName())
              .filter(n -> n.endsWith(".fits"))
              .findAny()
              .orElseThrow();
    }

    run("convert ~/clean/" + name + "[11:60,21:90] ~/cut.fits").ends(0);
    run("convert ~/raw/" + name + "[11:60,21:90] ~/raw.fits").ends(0);

    for (int image = 0; image < 3; image++) {
      assertThat(pixels("cut.fits", image))
          .isEqualTo(pixels("clean/" + name, image, new Window(10, 20, 50, 70)));
    }
    List<String> cards = info("raw.fits", 0).metadata().cards();
    assertThat(CardText.find(cards, "TRIMSEC").map(CardText::text)).contains("[1:50,1:70]");
    assertThat(CardText.find(cards, "BIASSEC")).isEmpty();
  }

  @Test
  void aResumedRunKnowsItsSection() throws IOException {
    String line = "filter mean ~/a.fits%s -o ~/out/ --resume --report ~/r.json";
    run(line.formatted(CUT)).ends(0);
    run(line.formatted(CUT)).ends(0);
    assertThat(folder.resolve("r.json")).content().containsPattern("\"resumedInputs\" *: *1");

    run(line.formatted("[1:20,1:10]") + " --overwrite").ends(0);

    assertThat(info("out/a.fits", 0).bounds()).isEqualTo(new Window(0, 0, 20, 10));
  }

  @Test
  void whatNeedsWholeFilesRefusesASection() throws IOException {
    SampleFiles.make(folder, "incoming/");

    run("watch ~/incoming" + CUT + " -o ~/parts/ --stop-when-idle 0").ends(1, "whole files");
    run("align ~/a.fits" + CUT + " --reference ~/a.fits --head -o ~/h/").ends(1, "whole images");
  }

  @Test
  void theFileOfASectionIsNeverOverwritten() {
    run("convert ~/a.fits" + CUT + " ~/a.fits --overwrite").ends(1, "overwrite the input");
    run("filter mean ~/a.fits" + CUT + " -o ~/ --overwrite").ends(1, "overwrite the input");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[1:100:2,*] | cannot have a step",
        "[100:1,*] | cannot flip",
        "[-*,*] | cannot flip",
        "[0:10,*] | is no range",
        "[1:10,] | is no range",
        "[1:99999999999,*] | is no range",
        "[*,*,2:3] | only columns and rows",
        "[1:5,*][1:2,*] | two sections",
        "[1:341,*] | beyond the 340x300 pixels"
      })
  void whatCannotBeCutIsRefused(String section, String cause) {
    run("convert ~/a.fits" + section + " ~/cut.fits").ends(1, cause);
    run("info ~/a.fits" + section).ends(1, cause);
    assertThat(folder.resolve("cut.fits")).doesNotExist();
  }
}
