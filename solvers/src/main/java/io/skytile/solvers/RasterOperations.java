package io.skytile.solvers;

import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs a {@link RasterOperation} on Spark, with no shuffle. */
public final class RasterOperations {
  private RasterOperations() {}

  /**
   * Writes the operation's result as float32, with the first input's coordinates.
   *
   * @param inputs files, folders, globs, {@code @lists} or tile sets, as on the command line; all
   *     their images must have one size and grid
   * @param output a FITS, GeoTIFF or ENVI file that does not exist yet, and appears only when whole
   * @return warnings about the inputs, if any
   */
  public static List<String> run(
      JavaSparkContext spark, RasterOperation operation, List<String> inputs, String output)
      throws IOException {
    Configuration conf = spark.hadoopConfiguration();
    ImageTarget target = ImageTarget.of(conf, output, false);
    try (TaskEngine engine = SparkEngine.borrowing(spark, conf)) {
      Chain chain =
          Chain.of(Bundles.one(InputLister.list(inputs, conf))).then(new UserOperation(operation));
      return new ImageSink(chain, target, null).job().run(engine).warnings();
    }
  }
}
