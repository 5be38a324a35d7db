package io.skytile.solvers.internal.scdl;

import io.skytile.formats.internal.io.MemorySource;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.scdl.samples.SampleSettings;
import io.skytile.solvers.internal.scdl.samples.TrainingSet;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** One training for a test: set the fields, call {@link #train}, and read the results. */
final class ScdlRun {
  static final Configuration CONF = new Configuration();

  Method method = Method.CORRECTED;
  Integer atoms = 10;
  int iterations = 3;
  ResidentOptions resident = ResidentOptions.DEFAULTS;
  boolean plot;
  Outcome outcome;

  final Path file;

  ScdlRun(Path parent) throws IOException {
    file = Files.createTempDirectory(parent, "run").resolve("model.fits");
  }

  ScdlRun train(Path low, Path high) throws IOException {
    return train(
        new SampleSettings(
            List.of(low.toString()), List.of(high.toString()), null, null, null, null, 0));
  }

  ScdlRun train(SampleSettings samples) throws IOException {
    try (TaskEngine engine = new ThreadEngine(CONF, 2)) {
      outcome = prepare(samples).run(engine);
    }
    return this;
  }

  TrainJob prepare(SampleSettings samples) throws IOException {
    TrainSettings settings =
        new TrainSettings(
            method,
            atoms,
            iterations,
            0.1,
            file.toString(),
            plot ? file + ".png" : null,
            "a test",
            resident);
    return new TrainJob(CONF, TrainingSet.plan(CONF, samples), settings);
  }

  Model model() throws IOException {
    return read(file);
  }

  static Model read(Path file) throws IOException {
    return ModelFile.read(new MemorySource(file.toString(), Files.readAllBytes(file)));
  }

  static Outcome apply(Path model, Path input, Path output, Path truth, String tile)
      throws IOException {
    ApplySettings settings =
        new ApplySettings(
            model.toString(),
            ImageTarget.of(CONF, output.toString(), true),
            truth == null ? null : InputLister.list(List.of(truth.toString()), CONF).get(0),
            1,
            tile == null ? null : TileSize.parse(tile));
    try (TaskEngine engine = new ThreadEngine(CONF, 2)) {
      return new ApplyJob(CONF, InputLister.list(List.of(input.toString()), CONF), settings)
          .run(engine);
    }
  }
}
