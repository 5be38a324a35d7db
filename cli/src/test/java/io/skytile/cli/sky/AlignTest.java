package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.testing.Run;
import io.skytile.cli.testing.SampleFiles;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.testing.Cubes;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code align} on made frames whose truth astropy reads, and on real ones. */
class AlignTest {
  private static final Path TRUTH = Path.of("src/test/python/align_truth.py");

  @TempDir Path folder;

  private Run run(String line) {
    return Run.in(folder, line);
  }

  private String truth(String action, String out) throws Exception {
    Path script = Shared.ROOT.resolve("cli").resolve(TRUTH);
    return Shared.run(
        Shared.python("astropy"), script, action, folder.resolve("true"), folder.resolve(out));
  }

  private void survey(String options) throws Exception {
    List<Object> words = new ArrayList<>();
    words.addAll(
        List.of(
            Shared.python("astropy", "scipy"),
            Shared.path("peers/make_survey.py"),
            folder.resolve("true")));
    words.addAll(List.of(("--calibrated " + options).split(" ")));
    Shared.run(words.toArray());
    truth("spoil", "in");
  }

  private void meetsTheTruth(String options, String out) throws Exception {
    run("align ~/in " + options + " -o ~/" + out + "/").ends(0);
    List<String> errors = List.of(truth("check", out).strip().split(" "));
    assertThat(Double.parseDouble(errors.get(0))).as("pixels").isLessThan(0.05);
    assertThat(Double.parseDouble(errors.get(1))).as("flux").isLessThan(0.01);
  }

  private JsonNode firstReported() throws IOException {
    return new ObjectMapper()
        .readTree(folder.resolve("r.json").toFile())
        .findValue("aligned")
        .get(0);
  }

  @Test
  void spoiledFramesMeetTheTruth() throws Exception {
    survey("--frames 3 --transient-frames 1");
    meetsTheTruth("--reference ~/true/truth.csv", "a");
    meetsTheTruth("--reference ~/true/science_00.fits", "b");
  }

  @Test
  @Tag("long")
  void distortedFramesMeetTheTruthAlsoAsHeadFiles() throws Exception {
    survey("--frames 2 --sip --seed 2");
    meetsTheTruth("--reference ~/true/science_00.fits --distortion 3", "a");
    meetsTheTruth("--reference ~/true/truth.csv --distortion 3 --head", "b");
  }

  @Test
  @Tag("long")
  void magnitudesGiveAZeroPointAndEnginesAgree() throws IOException {
    SampleFiles.make(folder, "dithered/", "gaia.csv");
    String align = "align ~/dithered --reference ~/gaia.csv --head ";
    run(align + "-o ~/a/ --engine threads --report ~/r.json").ends(0, "PHOT_G_MEAN_MAG");
    assertThat(firstReported().get("zeroPoint").asDouble()).isCloseTo(24, within(0.05));
    assertThat(firstReported().get("fluxScale").asDouble())
        .isCloseTo(Math.pow(10, 0.4), within(0.12));
    run(align + "-o ~/b/ --engine spark").ends(0);
    assertThat(folder.resolve("b/first.head"))
        .hasSameBinaryContentAs(folder.resolve("a/first.head"));
    run(align + "-o ~/a/").ends(1, "exists");
    run(align + "-o ~/a/ --resume").ends(0, "Nothing to do");
    run(align + "-o ~/dithered/").ends(0);
    run("coadd ~/dithered -o ~/deep.fits").ends(0);
  }

  @Test
  void badRequestsAreRefused() throws IOException {
    SampleFiles.make(folder, "dithered/", "gaia.csv", "sources.csv", "small.fits");
    String align = "align ~/dithered -o ~/a/ --reference ";
    run(align + "~/sources.csv").ends(1, "no sky positions");
    run(align + "~/small.fits").ends(1, "a reference needs 5");
    run(align + "~/gaia.csv --mag-column rmag").ends(1, "no column rmag");
    run(align + "~/gaia.csv --distortion 9").ends(2, "order of the distortion");
    assertThat(folder.resolve("a")).doesNotExist();
  }

  @Test
  @Tag("long")
  void noneOf200UnrelatedImagesWithTheSameHotPixelsIsSolved() throws IOException {
    Files.createDirectory(folder.resolve("in"));
    for (int seed = 0; seed <= 200; seed++) {
      Raster frame = new SyntheticSky(256, 256, seed == 0 ? 80 : 10 + seed / 2, seed).render();
      new Random(1).ints(60, 0, 256 * 256).forEach(pixel -> frame.samples()[pixel] += 9000);
      Cubes.write(folder.resolve("in/" + seed + ".fits"), frame, Metadata.NONE);
    }
    run("align ~/in --reference ~/in/0.fits -o ~/a/").ends(3, "Wrote 1 image");
    assertThat(folder.resolve("a/0.fits")).exists();
  }

  @Test
  @Tag("long")
  void realFramesAlignAndCoaddWhileDarksAreSkipped() throws IOException {
    Path night = Shared.path("data/raw/tres1");
    run("align " + night + " --reference " + night + "/tres1-200.fit -o ~/a/ --report ~/r.json")
        .ends(3, "Wrote 3 images", "relative grid");
    assertThat(firstReported().get("stars").asInt()).isGreaterThan(300);
    assertThat(firstReported().get("residual").asDouble()).isLessThan(0.1);
    run("coadd ~/a -o ~/deep.fits").ends(0);
  }
}
