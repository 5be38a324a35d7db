package io.skytile.benchmarks.scdl;

import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.scdl.ApplyJob;
import io.skytile.solvers.internal.scdl.ApplySettings;
import io.skytile.solvers.internal.scdl.Method;
import io.skytile.solvers.internal.scdl.TrainJob;
import io.skytile.solvers.internal.scdl.TrainSettings;
import io.skytile.solvers.internal.scdl.samples.SampleSettings;
import io.skytile.solvers.internal.scdl.samples.TrainingSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;

/**
 * Searches the settings one at a time on a validation split of the training data. The test data are
 * scored only for the starting point and the winner, each also with untrained atoms.
 */
final class Quality {
  private static final Path DATA = Commands.DATA.resolve("scdl");

  private record Setting(int patch, int atoms, double lambda, int iterations) {}

  private final TaskEngine engine;
  private final Scratch scratch;
  private final Configuration conf = new Configuration();

  private Quality(TaskEngine engine, Scratch scratch) {
    this.engine = engine;
    this.scratch = scratch;
  }

  static void run() throws IOException, InterruptedException {
    int cores = Runtime.getRuntime().availableProcessors();
    try (Scratch scratch = Scratch.create();
        TaskEngine engine = new ThreadEngine(new Configuration(), cores)) {
      Commands.run(Commands.python("scdl_split.py"), DATA, scratch.folder());
      Quality study = new Quality(engine, scratch);
      study.search("jasper", "jasper_test", List.of());
      study.search("photo", "camera", List.of(4, 5));
    }
  }

  private void search(String set, String test, List<Integer> patches) throws IOException {
    Setting start = new Setting(3, 128, 0.1, 20);
    Best best = new Best(set, start);
    best.vary(List.of(0.01, 0.03, 0.3), lambda -> new Setting(3, 128, lambda, 20));
    double lambda = best.setting.lambda;
    best.vary(patches, patch -> new Setting(patch, 128, lambda, 20));
    int patch = best.setting.patch;
    best.vary(List.of(32, 512), atoms -> new Setting(patch, atoms, lambda, 20));
    int atoms = best.setting.atoms;
    best.vary(List.of(5, 60), iterations -> new Setting(patch, atoms, lambda, iterations));
    for (Setting chosen : List.of(start, best.setting)) {
      for (int iterations : List.of(chosen.iterations, 0)) {
        score(
            set,
            new Setting(chosen.patch, chosen.atoms, chosen.lambda, iterations),
            DATA.resolve(test));
      }
    }
  }

  private final class Best {
    private final String set;
    private Setting setting;
    private double psnr;

    Best(String set, Setting start) throws IOException {
      this.set = set;
      setting = start;
      psnr = validate(start);
    }

    <T> void vary(List<T> values, Function<T, Setting> change) throws IOException {
      for (T value : values) {
        double found = validate(change.apply(value));
        if (found > psnr) {
          psnr = found;
          setting = change.apply(value);
        }
      }
    }

    private double validate(Setting candidate) throws IOException {
      return score(set, candidate, scratch.resolve(set + "_validation"));
    }
  }

  private double score(String set, Setting setting, Path scene) throws IOException {
    String stem = scratch.resolve(set.equals("photo") ? set + setting.patch : set).toString();
    String model = scratch.resolve("model.fits").toString();
    ResidentOptions defaults = ResidentOptions.DEFAULTS;
    ResidentOptions replacing =
        new ResidentOptions(
            defaults.partitions(), defaults.persist(), defaults.checkpointEvery(), false, true);
    new TrainJob(
            conf,
            TrainingSet.plan(
                conf,
                new SampleSettings(
                    List.of(stem + "_low.npy"),
                    List.of(stem + "_high.npy"),
                    null,
                    null,
                    null,
                    null,
                    0)),
            new TrainSettings(
                Method.CORRECTED,
                setting.atoms,
                setting.iterations,
                setting.lambda,
                model,
                null,
                "",
                replacing))
        .run(engine);
    ApplySettings applying =
        new ApplySettings(
            model,
            ImageTarget.of(conf, scratch.resolve("out.fits").toString(), true),
            InputLister.list(List.of(scene + "_high.fits"), conf).get(0),
            1,
            null);
    Map<String, Object> figures =
        new ApplyJob(conf, InputLister.list(List.of(scene + "_low.fits"), conf), applying)
            .run(engine)
            .figures();
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.2f | affine %.2f | cubic %.2f |%n",
        scene.getFileName(),
        setting,
        number(figures, "psnr"),
        number(figures, "psnrAffine"),
        number(figures, "psnrCubic"));
    return number(figures, "psnr");
  }

  private static double number(Map<String, Object> figures, String key) {
    return (Double) Objects.requireNonNull(figures.get(key));
  }
}
