package io.skytile.benchmarks.pca;

import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.pca.FitSettings;
import io.skytile.solvers.internal.pca.PcaJob;
import io.skytile.solvers.internal.pca.PcaSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Repeats one side in one process. Arguments: skytile or mllib, runs, cube, output folder. */
final class WarmRuns {
  private WarmRuns() {}

  public static void main(String[] arguments) throws Exception {
    Path cube = Path.of(arguments[2]);
    Path folder = Path.of(arguments[3]);
    int runs = Integer.parseInt(arguments[1]);
    if (!arguments[0].equals("mllib")) {
      int cores = Runtime.getRuntime().availableProcessors();
      try (TaskEngine engine = new ThreadEngine(new Configuration(), cores)) {
        repeat(runs, folder, () -> skytile(engine, cube, folder));
      }
      return;
    }
    SparkConf conf =
        new SparkConf()
            .setMaster("local[*]")
            .setAppName("pca")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1");
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      repeat(runs, folder, () -> MllibPca.run(spark, cube, folder));
    }
  }

  private static void repeat(int runs, Path folder, Timing.Work work) throws Exception {
    for (int run = 0; run < runs; run++) {
      FileUtils.deleteDirectory(folder.toFile());
      System.out.println("seconds " + Timing.seconds(work));
    }
    FileUtils.deleteDirectory(folder.toFile());
  }

  private static void skytile(TaskEngine engine, Path cube, Path folder) throws IOException {
    Configuration conf = new Configuration();
    ImageTarget target = ImageTarget.of(conf, folder.resolve("scores.img").toString(), false);
    PcaSettings.Outputs outputs = new PcaSettings.Outputs(target, null, null, false);
    PcaSettings settings =
        new PcaSettings(
            FitSettings.DEFAULT, null, SyntheticCube.COMPONENTS, null, false, false, outputs, null);
    PcaJob job =
        new PcaJob(
            conf,
            InputLister.list(List.of(cube.toString()), conf),
            settings,
            RunPolicy.plain(false));
    System.out.println(job.run(engine).summary());
  }
}
