package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SExtractor's configuration, parameter and filter files. */
class SetupTest {
  private static final String CONFIG =
      """
      # A set-up
      DETECT_THRESH    2.5       # sigmas
      PHOT_APERTURES   4, 10.0
      PARAMETERS_NAME  my.param
      FILTER_NAME      my.conv
      MEMORY_BUFSIZE   1024
      """;
  private static final String PARAM = "NUMBER\nX_IMAGE  # along x\n#Y_IMAGE\nFLUX_APER(2)\nFLAGS\n";
  private static final String CONV = "CONV NORM\n# wide\n1 2 2 2 1\n2 4 4 4 2\n1 2 2 2 1\n";
  private static final String LINE = "extract ~/a.fits -c ~/my.sex -o ~/";

  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void writeSetUp() throws IOException {
    archive = new Archive(folder);
    archive.write("a.fits", Archive.frame(1));
    write("my.sex", CONFIG);
    write("my.param", PARAM);
    write("my.conv", CONV);
  }

  @Test
  void keysMeanWhatTheirOptionsMean() throws IOException {
    assertThat(archive.run(0, LINE + "keys.csv -MASK_TYPE NONE -CLEAN N").messages()).isEmpty();
    archive.run(
        0,
        "extract ~/a.fits -o ~/options.csv --threshold 2.5 --aperture-radius 2,5 --no-clean"
            + " --kernel 1,2,2,2,1;2,4,4,4,2;1,2,2,2,1 --columns NUMBER,X_IMAGE,FLUX_APER(2),FLAGS");

    assertThat(Files.readAllLines(folder.resolve("keys.csv")))
        .hasSizeGreaterThan(2)
        .startsWith("NUMBER,X_IMAGE,FLUX_APER,FLUX_APER_1,FLAGS")
        .isEqualTo(Files.readAllLines(folder.resolve("options.csv")));
  }

  @Test
  void optionsComeBeforeKeysAndThoseBeforeTheFile() throws IOException {
    archive.run(0, LINE + "file.csv");
    archive.run(0, LINE + "key.csv -DETECT_THRESH 1e6");
    archive.run(0, LINE + "option.csv -DETECT_THRESH 1e6 --threshold 2.5");

    assertThat(rows(folder.resolve("key.csv"))).isEmpty();
    assertThat(folder.resolve("option.csv")).hasSameBinaryContentAs(folder.resolve("file.csv"));
  }

  @Test
  void filesSavedOnWindowsGiveTheSameCatalogue() throws IOException {
    archive.run(0, LINE + "plain.csv");
    for (Map.Entry<String, String> file :
        Map.of("my.sex", CONFIG, "my.param", PARAM, "my.conv", CONV).entrySet()) {
      String text = file.getValue().replace("\n", " \r\n\r\n").replace("  ", "\t");
      archive.write(file.getKey(), text.getBytes(StandardCharsets.UTF_16));
    }

    archive.run(0, LINE + "windows.csv");

    assertThat(folder.resolve("windows.csv")).hasSameBinaryContentAs(folder.resolve("plain.csv"));
  }

  @Test
  void whatIsNotImplementedIsNamed() throws IOException {
    write(
        "my.sex",
        CONFIG
            + "SEEING_FWHM 1.2\nNTHREADS 2\nDETECT_TYPE PHOTO\nDETECT_TRESH 3\nCHECKIMAGE_TYPE APERTURES\n");
    write("my.param", "MAG_MODEL\nVECTOR_MODEL(2)\n" + PARAM);

    List<String> messages = archive.run(0, LINE + "c.csv --quiet").messages();

    assertThat(messages).hasSize(4);
    assertThat(messages.get(0)).endsWith("left empty: MAG_MODEL, VECTOR_MODEL.");
    assertThat(messages.get(1)).contains("DETECT_TRESH", "Did you mean DETECT_THRESH?");
    assertThat(messages.get(2)).endsWith("may differ from SExtractor's: DETECT_TYPE PHOTO.");
    assertThat(messages.get(3)).endsWith("any number: CHECKIMAGE_TYPE APERTURES, NTHREADS.");
  }

  @Test
  void aColumnThatIsNotImplementedKeepsItsPlaceOrEndsAStrictRun() throws IOException {
    write("my.param", "MAG_MODEL\nVECTOR_MODEL(2)\nNUMBER\n");

    archive.run(0, LINE + "c.cat -CATALOG_TYPE ASCII");

    assertThat(Files.readAllLines(folder.resolve("c.cat")).get(0).strip().split(" +"))
        .containsExactly("nan", "nan", "nan", "1");
    assertThat(archive.run(2, LINE + "strict.cat --strict").messages().get(0))
        .contains("MAG_MODEL");
    assertThat(folder.resolve("strict.cat")).doesNotExist();
  }

  @Test
  void standardOutputGetsTheCatalogueAndNothingElse() throws IOException {
    archive.run(0, LINE + "c.cat");

    assertThat(archive.run(0, "extract ~/a.fits -c ~/my.sex -CATALOG_NAME STDOUT").out())
        .isEqualTo(Files.readString(folder.resolve("c.cat")));
    assertThat(Path.of("STDOUT")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"threads", "spark"})
  void theHeaderSuffixNamesTheFileOfCards(String engine) throws IOException {
    write("my.param", "NUMBER\nALPHA_J2000\n");
    write(
        "a.solved",
        "CTYPE1 = 'RA---TAN'\nCTYPE2 = 'DEC--TAN'\nCRVAL1 = 123\nCRVAL2 = 0\nCRPIX1 = 1\nCRPIX2 = 1\nCD1_1 = 1e-6\nCD2_2 = 1e-6\nEND\n");

    archive.run(0, LINE + "c.csv -HEADER_SUFFIX .solved --engine " + engine);

    assertThat(rows(folder.resolve("c.csv")).get(0).get("ALPHA_J2000")).startsWith("123.00");
  }

  @Test
  void theConfigurationNamesTheCatalogueAndItsType() throws IOException {
    write("my.sex", CONFIG + "CATALOG_TYPE FITS_LDAC\nCATALOG_NAME " + folder.resolve("a b.cat"));

    archive.run(0, "extract ~/a.fits -c ~/my.sex");

    assertThat(archive.contents("a b.cat").get("")).startsWith("SIMPLE").contains("LDAC_OBJECTS");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "my.sex | DETECT_MINAREA five | DETECT_MINAREA is 'five' in line 1",
        "my.sex | DETECT_THRESH -1 | positive",
        "my.sex | MASK_TYPE MIRROR | CORRECT, BLANK, NONE",
        "my.sex | FILTER_NAME gone.conv | gone.conv: FILTER_NAME names it",
        "my.sex | WEIGHT_TYPE MAP_RMS | weight.fits: there is no such weight",
        "my.sex | NUMBER/X_IMAGE | none of SExtractor's keys",
        "my.param | #NUMBER | names no column",
        "my.param | NUMBER/VIGNET | in line 2, VIGNET needs a width",
        "my.conv | 1 2 1 | does not begin with CONV",
        "my.conv | CONV NORM/1 2 1/2 4 | line 3 has 2 weights"
      })
  void aFaultyFileIsRefusedWithItsPlace(String file, String lines, String message)
      throws IOException {
    write(file, lines.replace('/', '\n'));

    assertThat(archive.run(1, LINE + "c.csv").messages())
        .singleElement()
        .asString()
        .contains(message);
    assertThat(folder.resolve("c.csv")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-DETECT_MINAREA 0 | -DETECT_MINAREA is '0'",
        "-PHOT_APERTURES 5 | FLUX_APER(2) needs 2 apertures",
        "--columns NUMBER,MAG_MODEL | MAG_MODEL is not implemented",
        "--columns NUMBER,CLASS_STAR | CLASS_STAR needs -STARNNW_NAME",
        "--weight [1] --rms [2] | Give one of"
      })
  void aFaultyCommandLineIsWrongUsage(String words, String message) {
    assertThat(archive.run(2, LINE + "c.csv " + words).messages().get(0)).contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "my.sex, 2.5, 3, DETECT_THRESH",
    "my.param, #Y, Y, columns",
    "my.conv, 4 4 4, 4 8 4, filter"
  })
  void aChangeInAnyFileRefusesAResumedRun(String file, String from, String to, String name)
      throws IOException {
    archive.run(0, LINE + "c.csv");
    write("my.sex", CONFIG + "# A comment changes nothing.");
    assertThat(archive.resume(0, LINE + "c.csv").get("resumedInputs").asInt()).isOne();

    write(file, Files.readString(folder.resolve(file)).replace(from, to));

    assertThat(archive.run(1, LINE + "c.csv --resume").messages())
        .singleElement()
        .asString()
        .contains("other settings", name);
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }
}
