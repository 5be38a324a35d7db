package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares each column that can be asked for with SExtractor's, on parts of real frames. */
class EveryColumnTest {
  private static final Path SCRIPT =
      Shared.ROOT.resolve("cli/src/test/python/sextractor_columns.py").toAbsolutePath();

  /** Where Debian's package keeps SExtractor's filters and its network. */
  private static final Path PEER_FILES = Path.of("/usr/share/source-extractor");

  /** The columns that differ on purpose. docs/sextractor.md says why. */
  private static final String EXCEPTIONS =
      "FILE|NUMBER|ID_PARENT|EXT_NUMBER|NITER_PSF|CHI2_PSF|FWHMPSF_.*|.*ERR_POINTSOURCE|.*C[XY]{2}.*_WORLD";

  private static final String KEYS =
      " -c ~/empty.sex -PARAMETERS_NAME ~/all.param -CATALOG_TYPE FITS_1.0 -PHOT_APERTURES 5,12"
          + " -PHOT_FLUXFRAC 0.5,0.8 -MAG_ZEROPOINT 25 -PIXEL_SCALE 0 -SEEING_FWHM 2"
          + " -FLAG_IMAGE ~/flag.fits -PSF_NAME ~/stars.psf -STARNNW_NAME ~/default.nnw"
          + " -FILTER_NAME ~/gauss_3.0_7x7.conv";

  @TempDir Path folder;
  private double gain;

  @Test
  void inDualMode() throws Exception {
    prepare("sdss");

    assertAgree("~/detect.fits,~/measure.fits", "");
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"sdss", "eso", "galaxies", "2mass"})
  void onEachFrameInBothModes(String frame) throws Exception {
    prepare(frame);

    assertAgree("~/measure.fits", "");
    assertAgree("~/detect.fits,~/measure.fits", "");
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-BACKPHOTO_TYPE LOCAL",
        "-PHOT_AUTOAPERS 20,14 -PHOT_PETROPARAMS 2.2,3 -ANALYSIS_THRESH 3 -SEEING_FWHM 0",
        "-WEIGHT_TYPE MAP_WEIGHT -WEIGHT_IMAGE ~/weight.fits",
        "-WEIGHT_TYPE NONE,MAP_WEIGHT -WEIGHT_IMAGE ~/weight.fits -INTERP_TYPE NONE"
      })
  void underOtherKeys(String keys) throws Exception {
    prepare("sdss");

    assertAgree("~/measure.fits", " " + keys);
  }

  private void prepare(String frame) throws Exception {
    // The pixels of SDSS are in nanomaggies.
    gain = frame.equals("sdss") ? 900 : 2;
    python("frames", Shared.path("data/sky").toAbsolutePath(), frame);
    Shared.program("source-extractor");
    for (String name : List.of("default.conv", "default.nnw", "gauss_3.0_7x7.conv")) {
      Files.copy(PEER_FILES.resolve(name), folder.resolve(name));
    }
    Files.writeString(folder.resolve("empty.sex"), "");
    Files.write(
        folder.resolve("all.param"),
        ColumnList.knownNames().stream()
            .filter(name -> !name.equals("FILE"))
            .map(EveryColumnTest::request)
            .toList());
    Outputs.run(0, folder, "extract ~/measure.fits -o ~/stars.ldac --aperture-radius 8");
    peer(
        "psfex stars.ldac -CHECKPLOT_TYPE NONE -CHECKIMAGE_TYPE NONE -WRITE_XML N -NTHREADS 1"
            + " -PSFVAR_DEGREES "
            + (frame.equals("sdss") ? 1 : 0));
  }

  private static String request(String name) {
    if (name.matches(".*_(APER|GROWTH)|FLUX_RADIUS")) {
      return name + "(2)";
    }
    return name.equals("VIGNET") ? "VIGNET(5,5)" : name;
  }

  private void assertAgree(String images, String keys) throws Exception {
    String line = images + KEYS + keys + " -GAIN " + gain + " -CATALOG_NAME ";
    peer("source-extractor " + line + "theirs.fits");
    Outputs.run(0, folder, "extract " + line + "~/ours.fits --overwrite");
    JsonNode found = new ObjectMapper().readTree(python("compare", "theirs.fits", "ours.fits"));

    assertThat(found.get("rows").asInt()).isGreaterThan(20);
    assertThat(found.get("matched").asDouble()).isGreaterThan(0.95);
    Map<String, Double> beyond = new TreeMap<>();
    for (String name : ColumnList.knownNames()) {
      if (!name.matches(EXCEPTIONS)) {
        double median = found.get("columns").get(name).asDouble();
        if (!(median <= limit(name, keys))) {
          beyond.put(name, median);
        }
      }
    }
    assertThat(beyond).as("median differences of " + images + keys).isEmpty();
  }

  private static double limit(String name, String keys) {
    // The centres that the two programs fit to the smallest sources differ; see docs/sextractor.md.
    if (name.matches("ERR.*PSF_.*")) {
      return 0.15;
    }
    if (name.matches("([XY]|ALPHA|DELTA)PSF_.*|SPREAD_MODEL")) {
      return name.equals("SPREAD_MODEL") ? 0.07 : 0.1;
    }
    if (name.matches(".*(PSF|POINTSOURCE|MODEL).*")) {
      return 0.03;
    }
    if (name.matches("([XY]|ALPHA|DELTA)(WIN|PEAK)?_.*")) {
      return 0.001;
    }
    // With weights and a gain, SExtractor finds more photon noise in a small circle than its flux
    // has.
    if (keys.contains("MAP_WEIGHT") && name.endsWith("ERR_APER")) {
      return 0.03;
    }
    // The two local skies differ by a little, which moves the window's size.
    if (keys.contains("LOCAL") && name.matches("(ERR|POLAR).*WIN_.*")) {
      return 0.02;
    }
    return name.equals("CLASS_STAR") ? 0.02 : 0.01;
  }

  private void peer(String line) throws Exception {
    String[] words = line.replace("~", folder.toString()).split(" ");
    Shared.program(words[0]);
    inFolder(List.of(words));
  }

  private String python(Object... words) throws Exception {
    List<Object> command =
        new ArrayList<>(List.of(Shared.python("astropy", "scipy"), "-W", "ignore", SCRIPT));
    command.addAll(List.of(words));
    return inFolder(command);
  }

  private String inFolder(List<?> words) throws Exception {
    List<Object> command = new ArrayList<>(List.of("env", "-C", folder));
    command.addAll(words);
    return Shared.run(command.toArray());
  }
}
