package io.skytile.benchmarks.extract;

import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.extract.ExtractJob;
import io.skytile.solvers.internal.extract.ExtractSettings;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs the whole extraction job, from listing to the committed catalogue, again and again in one
 * JVM. Takes an input, an output and the runs to leave out; prints the seconds of five more.
 */
public final class WarmRuns {
  private static final int RUNS = 5;

  private WarmRuns() {}

  public static void main(String[] args) throws Exception {
    Configuration conf = new Configuration();
    try (JavaSparkContext spark = new JavaSparkContext(EmptySparkJob.local(1))) {
      Timing.Work job =
          () ->
              new ExtractJob(
                      conf,
                      new ExtractJob.Request(
                          InputLister.list(List.of(args[0]), conf),
                          Locations.resolve(args[1], conf),
                          TableFormat.CSV,
                          true,
                          true,
                          ExtractSettings.DEFAULT,
                          null,
                          ""))
                  .run(SparkEngine.borrowing(spark, spark.hadoopConfiguration()));
      Timing timing = Timing.measure(Integer.parseInt(args[2]), RUNS, job);
      System.out.println("seconds " + timing.median() + " " + timing.min() + " " + timing.max());
    }
  }
}
