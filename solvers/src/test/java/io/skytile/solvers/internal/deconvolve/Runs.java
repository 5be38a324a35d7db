package io.skytile.solvers.internal.deconvolve;

import static io.skytile.formats.testing.StoredImage.CONF;

import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Start;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.StepSizes;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Threshold;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.run.Outcome;
import java.io.IOException;
import java.nio.file.Path;

/** Runs deconvolutions for tests. */
final class Runs {
  record Result(Cube cube, Outcome outcome) {
    double figure(String key) {
      return ((Number) outcome.figures().get(key)).doubleValue();
    }
  }

  private Runs() {}

  static DeconvolveSettings settings(Prior prior, int iterations, Threshold threshold) {
    return new DeconvolveSettings(
        prior, iterations, 3e-4, 1, Double.NaN, threshold, 1, Start.ONES, StepSizes.DEFAULT);
  }

  static DeconvolveFiles files(Path stamps, Path psfs, Path truth, Path output) {
    return new DeconvolveFiles(
        stamps.toString(),
        psfs.toString(),
        truth == null ? null : truth.toString(),
        null,
        null,
        StoredImage.path(output),
        null,
        "skytile deconvolve");
  }

  static Result run(DeconvolveFiles files, DeconvolveSettings settings, ResidentOptions options)
      throws IOException {
    try (TaskEngine engine = new ThreadEngine(CONF, 2)) {
      Outcome outcome = new DeconvolveJob(CONF, files, settings, options).run(engine);
      return new Result(Cube.read(Path.of(files.output().toUri().getPath())), outcome);
    }
  }
}
