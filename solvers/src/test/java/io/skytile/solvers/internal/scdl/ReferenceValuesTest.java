package io.skytile.solvers.internal.scdl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real samples against the reference program and the numpy peer, at their stated tolerances. */
class ReferenceValuesTest {
  @ParameterizedTest
  @CsvSource({
    "sample, csv, PUBLISHED, 64, 100, 1, 0.0093542, 0.0071664, , , ,",
    "jasper, npy, PUBLISHED, 128, 50, 2, 0.026564, 0.020239, jasper_test, 18.21, , 23.78",
    "jasper, npy, CORRECTED, 128, 20, 7, 0.0054071, 0.0073936, jasper_test, 43.54, 42.82, 23.78",
    "photo5, npy, CORRECTED, 128, 20, 2, 0.037801, 0.027194, camera, 30.72, 30.20, 29.63",
    "photo17, npy, CORRECTED, 128, 20, 3, 0.030936, 0.034676, camera, 30.59, 30.58, 29.63"
  })
  void errorsAndPsnrAreTheReferences(
      String set,
      String extension,
      Method method,
      int atoms,
      int iterations,
      int partitions,
      double highError,
      double lowError,
      String test,
      Double psnr,
      Double affine,
      Double cubic,
      @TempDir Path folder)
      throws IOException {
    ScdlRun run = new ScdlRun(folder);
    run.method = method;
    run.atoms = atoms;
    run.iterations = iterations;
    run.resident = ResidentOptions.DEFAULTS.withPartitions(partitions);
    Model model =
        run.train(data(set + "_low." + extension), data(set + "_high." + extension)).model();

    assertThat(model.errors().get(iterations - 1, 0)).isCloseTo(highError, withinPercentage(0.1));
    assertThat(model.errors().get(iterations - 1, 1)).isCloseTo(lowError, withinPercentage(0.1));
    if (method == Method.PUBLISHED) {
      Model reference = ScdlRun.read(data(set + "_published.fits"));
      assertThat(model.low().data()).containsExactly(reference.low().data(), within(1e-4));
      assertThat(model.high().data()).containsExactly(reference.high().data(), within(1e-4));
    }
    if (test != null) {
      Map<String, Object> figures =
          ScdlRun.apply(
                  run.file,
                  data(test + "_low.fits"),
                  folder.resolve("out.fits"),
                  data(test + "_high.fits"),
                  null)
              .figures();
      assertThat((Double) figures.get("psnr")).isCloseTo(psnr, within(0.05));
      assertThat((Double) figures.get("psnrCubic")).isCloseTo(cubic, within(0.005));
      if (affine != null) {
        assertThat((Double) figures.get("psnrAffine")).isCloseTo(affine, within(0.005));
      }
    }
  }

  private static Path data(String name) {
    return Shared.path("data/scdl/" + name);
  }
}
