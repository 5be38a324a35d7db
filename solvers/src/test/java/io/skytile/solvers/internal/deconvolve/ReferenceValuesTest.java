package io.skytile.solvers.internal.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Start;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.StepSizes;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Threshold;
import io.skytile.solvers.internal.deconvolve.Runs.Result;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The results of sf_deconvolve 5.0.0, with each stamp's weights taken from its own PSF. */
class ReferenceValuesTest {
  private static final double HUBBLE_NOISE = 3.349984e-4;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "hubble, sparse,        SPARSE,   150, HARD, 188, 0.00401349, 0.013057",
    "hubble, sparse_10,     SPARSE,    10, HARD,  20, 0.00686034, 0.052039",
    "hubble, low-rank,      LOW_RANK, 150, HARD, 150, 0.0478283,  0.061998",
    "hubble, low-rank_10,   LOW_RANK,  10, HARD,  10, 0.0406278,  0.13595",
    "hubble, low-rank_soft, LOW_RANK, 150, SOFT,  48, 0.0375929,  0.13440",
    "great3, sparse,        SPARSE,   150, HARD, 300, 0.00410186,",
    "great3, low-rank,      LOW_RANK, 150, HARD, 150, 0.0586689,"
  })
  void matchesTheReference(
      String set,
      String name,
      Prior prior,
      int limit,
      Threshold threshold,
      int iterations,
      double cost,
      Double pixelError)
      throws IOException {
    Result result = run(set, Runs.settings(prior, limit, threshold));
    assertThat(result.figure("iterations")).isEqualTo(iterations);
    assertThat(result.figure("cost")).isCloseTo(cost, withinPercentage(0.01));
    assertThat(result.cube().distanceTo(Cube.read(data(set + "_" + name)))).isLessThan(1e-4);
    if (pixelError != null) {
      assertThat(result.figure("pixelError")).isCloseTo(pixelError, withinPercentage(0.1));
      assertThat(result.figure("noise")).isCloseTo(HUBBLE_NOISE, withinPercentage(1e-3));
    }
    if (pixelError != null && prior == Prior.LOW_RANK) {
      assertThat(result.figure("lambda")).isCloseTo(0.0137349, withinPercentage(1e-3));
    }
  }

  @Test
  void theFastStartIsAsGoodInFortyIterations() throws IOException {
    DeconvolveSettings fast =
        new DeconvolveSettings(
            Prior.SPARSE, 20, 3e-4, 1, Double.NaN, Threshold.HARD, 1, Start.DATA, StepSizes.FAST);
    assertThat(run("hubble", fast).figure("pixelError")).isBetween(0.01315, 0.01325);
  }

  @Test
  void theFirstStampHasTheReferenceWeights() throws IOException {
    StampSource source =
        new StampSource(
            StampStack.of(data("hubble_stamps").toString(), StoredImage.CONF),
            StampStack.of(data("psfs").toString(), StoredImage.CONF),
            new PsfChoice(67, new int[0]),
            Runs.settings(Prior.SPARSE, 1, Threshold.HARD));
    Group group = new Group(source.load(StoredImage.CONF, 0, 1), 0);
    float[] expected = {6.92046e-5f, 7.32084e-5f, 8.20456e-5f};
    for (int scale = 0; scale < expected.length; scale++) {
      assertThat(SparseSteps.firstWeights(group, scale, HUBBLE_NOISE)[0])
          .isCloseTo(expected[scale], withinPercentage(1e-3));
    }
  }

  private Result run(String set, DeconvolveSettings settings) throws IOException {
    Path truth = set.equals("hubble") ? data("hubble_truth") : null;
    return Runs.run(
        Runs.files(data(set + "_stamps"), data("psfs"), truth, folder.resolve("out.fits")),
        settings,
        ResidentOptions.DEFAULTS);
  }

  private static Path data(String name) {
    return Shared.path("data/deconvolution/" + name + ".fits");
  }
}
