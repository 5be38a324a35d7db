package io.skytile.benchmarks.sql;

import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Frames;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sums Rice-compressed frames in a stock PySpark: the view of tiles beside binaryFile and astropy.
 */
public final class Main {
  private static final int CORES = 2;
  private static final int RUNS = 3;
  private static final double TARGET = 2;

  private record Way(double sum, Timing time) {}

  private Main() {}

  /** Takes the number of frames, or nothing. */
  public static void main(String[] args) throws Exception {
    String pyspark = System.getenv("SKYTILE_PYSPARK");
    if (args.length > 1 || pyspark == null) {
      System.err.println("Usage: SKYTILE_PYSPARK=DIR benchmarks/run sql [FRAMES]");
      System.err.println("DIR is a conda environment with pyspark and astropy-base.");
      System.exit(2);
    }
    int count = args.length == 0 ? 100 : Integer.parseInt(args[0]);
    try (Scratch scratch = Scratch.create()) {
      Frames.make(scratch.folder());
      String printed =
          Commands.run(
              Commands.onCores(CORES),
              List.of("env", "PATH=" + pyspark + "/bin:" + System.getenv("PATH"), "spark-submit"),
              // The peer pickles a hundred files at a time, which the default heap cannot hold.
              List.of("--driver-memory", "6g"),
              List.of("--master", "local[" + CORES + "]", "--conf", "spark.ui.enabled=false"),
              List.of("--jars", Commands.ROOT.resolve("spark-sql/target/skytile-spark-sql.jar")),
              Commands.ROOT.resolve("benchmarks/peers/sum_frames_pyspark.py"),
              List.of(scratch.folder(), count, RUNS));
      Way ours = way(printed, "by_tiles");
      Way theirs = way(printed, "by_astropy");
      Agreement.require("the sum", ours.sum(), theirs.sum(), 0);
      new Table()
          .row(
              "the sum of " + count + " Rice frames",
              ours.time(),
              "binaryFile and astropy",
              theirs.time(),
              TARGET);
    }
  }

  private static Way way(String printed, String name) {
    String line =
        printed.lines().filter(each -> each.startsWith("result " + name)).findFirst().orElseThrow();
    double[] numbers =
        Stream.of(line.split(" ")).skip(2).mapToDouble(Double::parseDouble).toArray();
    return new Way(numbers[0], Timing.of(Arrays.copyOfRange(numbers, 1, numbers.length)));
  }
}
