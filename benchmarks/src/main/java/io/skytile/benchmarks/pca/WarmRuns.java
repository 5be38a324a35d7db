package io.skytile.benchmarks.pca;

import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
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

/**
 * Repeats one side in one Spark context. Arguments: skytile or mllib, runs, cube, output folder.
 */
final class WarmRuns {
  private WarmRuns() {}

  public static void main(String[] arguments) throws Exception {
    Path cube = Path.of(arguments[2]);
    Path folder = Path.of(arguments[3]);
    SparkConf conf =
        new SparkConf()
            .setMaster("local[*]")
            .setAppName("pca")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1");
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      Timing.Work work =
          arguments[0].equals("mllib")
              ? () -> MllibPca.run(spark, cube, folder)
              : () -> skytile(spark, cube, folder);
      for (int run = 0; run < Integer.parseInt(arguments[1]); run++) {
        FileUtils.deleteDirectory(folder.toFile());
        System.out.println("seconds " + Timing.seconds(work));
      }
    }
    FileUtils.deleteDirectory(folder.toFile());
  }

  private static void skytile(JavaSparkContext spark, Path cube, Path folder) throws IOException {
    Configuration conf = new Configuration();
    ImageTarget target = ImageTarget.of(conf, folder.resolve("scores.img").toString(), false);
    PcaSettings.Outputs outputs = new PcaSettings.Outputs(target, null, null, false);
    PcaSettings settings =
        new PcaSettings(
            FitSettings.DEFAULT, null, SyntheticCube.COMPONENTS, null, false, false, outputs, null);
    PcaJob job = new PcaJob(conf, InputLister.list(List.of(cube.toString()), conf), settings);
    System.out.println(
        job.run(SparkEngine.borrowing(spark, spark.hadoopConfiguration())).summary());
  }
}
