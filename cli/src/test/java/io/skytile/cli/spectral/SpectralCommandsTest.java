package io.skytile.cli.spectral;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpectralCommandsTest {
  @TempDir Path folder;

  @BeforeEach
  void writeCubes() throws IOException {
    StoredImage.random(20, 10, 7, SampleType.UINT8, 1).write(folder.resolve("cube.fits"));
    StoredImage.random(20, 10, 3, SampleType.UINT8, 2).write(folder.resolve("low.tif"));
  }

  /** Runs a line in which {@code ~} stands for the folder, and returns all that it printed. */
  private String run(int exit, String line) {
    return Run.in(folder, line.replace("~", "~/")).ends(exit).output();
  }

  private JsonNode json(String name) throws IOException {
    return new ObjectMapper().readTree(folder.resolve(name).toFile());
  }

  @Test
  void pcaPrintsTheVarianceAndShufflesNothing() throws IOException {
    assertThat(
            run(
                ExitCode.DONE,
                "pca ~cube.fits -o ~pcs.img --components 2 --drop-bands 1,6-7 --model ~m.json --report ~r.json"))
        .contains("Kept 2 of 4 components");
    assertThat(json("m.json").get("bands")).hasToString("[2,3,4,5]");
    assertThat(json("r.json").get("shuffleBytes")).hasToString("0");
    assertThat(StoredImage.read(folder.resolve("pcs.img")).spec().bands()).isEqualTo(2);
  }

  @Test
  void scdlReportsEachIterationAndScoresAgainstTheTruth() throws IOException {
    run(
        ExitCode.DONE,
        "scdl train --high ~cube.fits -o ~m.fits --atoms 8 --iterations 3 --report ~r.json");
    assertThat(json("r.json").get("errors")).hasSize(3).allMatch(pair -> pair.size() == 2);
    assertThat(json("r.json").get("shuffleBytes")).hasToString("0");
    assertThat(
            run(
                ExitCode.DONE,
                "scdl apply ~low.tif --model ~m.fits -o ~out.tif --truth ~cube.fits --peak 255"))
        .containsPattern("PSNR [\\d.]+ dB; cubic interpolation [\\d.]+ dB");
    assertThat(run(ExitCode.FAILED, "scdl apply ~low.tif --model ~m.fits -o ~m.fits --overwrite"))
        .contains("input");
  }

  @ParameterizedTest
  @CsvSource({
    "2, pca ~cube.fits, Name an output",
    "2, pca ~cube.fits -o ~o.tif --components 2 --variance 0.9, not both",
    "2, pca ~cube.fits -o ~o.tif --variance 99.9, at most 1",
    "2, pca ~cube.fits -o ~o.tif --bands 0-3, count upward from 1",
    "2, pca ~cube.fits -o ~o.tif --apply ~m.json --standardize, the model decides",
    "2, pca ~cube.fits --model ~m.json --report ~m.json, --report must not be the model",
    "1, pca ~cube.fits -o ~o.tif --components 8, it has 7 bands in use",
    "1, pca ~cube.fits ~low.tif -o ~o/, it has 3 bands",
    "2, scdl, Usage",
    "2, scdl train --high ~cube.fits -o ~m.fits --atoms 0, --atoms must be at least 1",
    "1, scdl train --high ~cube.fits -o ~m.fits --patch 5, gives spectra",
    "1, scdl train --high ~cube.fits -o ~cube.fits --overwrite, input",
    "1, scdl apply ~low.tif --model ~cube.fits -o ~o.tif, it is not a model"
  })
  void aWrongRequestGetsALineAndLeavesNothing(int exit, String line, String phrase) {
    assertThat(run(exit, line)).contains(phrase);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("cube.fits", "low.tif");
  }
}
