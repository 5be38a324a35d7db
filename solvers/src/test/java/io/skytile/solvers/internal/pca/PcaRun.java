package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.testing.Cubes;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;

/** One run of the job for a test: set the fields, call {@link #on}, and read the results. */
final class PcaRun {
  FitSettings fit = FitSettings.DEFAULT;
  Path apply;
  Integer components;
  Double variance;
  boolean whiten;
  boolean inverse;
  String tile;
  String output = "out.tif";
  String plot;
  long blockBytes = 1 << 25;
  Outcome outcome;

  final Path folder;

  PcaRun(Path parent) throws IOException {
    folder = Files.createTempDirectory(parent, "run");
  }

  PcaRun on(Path... inputs) throws IOException {
    Configuration conf = new Configuration();
    conf.setLong("fs.local.block.size", blockBytes);
    PcaSettings.Outputs outputs =
        new PcaSettings.Outputs(
            output == null ? null : ImageTarget.of(conf, folder + "/" + output, false),
            modelFile().toString(),
            plot == null ? null : folder + "/" + plot,
            false);
    PcaSettings settings =
        new PcaSettings(
            fit,
            apply == null ? null : apply.toString(),
            components,
            variance,
            whiten,
            inverse,
            outputs,
            tile == null ? null : TileSize.parse(tile));
    try (TaskEngine engine = new ThreadEngine(conf, 2)) {
      outcome =
          new PcaJob(
                  conf,
                  InputLister.list(Arrays.stream(inputs).map(Path::toString).toList(), conf),
                  settings,
                  RunPolicy.plain(false))
              .run(engine);
    }
    return this;
  }

  Path modelFile() {
    return folder.resolve("model.json");
  }

  Path imageFile() {
    return folder.resolve(output);
  }

  PcaModel model() throws IOException {
    return ModelFile.read("model", Files.readString(modelFile()));
  }

  double[] eigenvalues() throws IOException {
    return model().axes().eigenvalues();
  }

  Raster image() throws IOException {
    return Cubes.read(imageFile());
  }
}
