package io.skytile.benchmarks.raster;

import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.cli.run.RunMetrics;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.HdfsDefaults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.change.Change;
import io.skytile.solvers.internal.ops.change.Composite;
import io.skytile.solvers.internal.ops.change.LogRatio;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.solvers.internal.ops.stack.Combiner;
import io.skytile.solvers.internal.ops.stack.Method;
import io.skytile.solvers.internal.ops.stack.Stack;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One Spark application in which the same warm executors run each job in three ways: on the tile
 * set, on plain files, and as a join. A time covers planning, tasks and the commit.
 */
public final class Race {
  private static final int WARM_UPS = 6;
  private static final int RUNS = 5;
  private static final double TARGET = 2;
  private static final String OUTPUT = Colocation.FOLDER + "/out.fits";

  private interface Way {
    void run(List<InputFile> dates, ImageTarget target, TaskEngine engine) throws IOException;
  }

  /** One way of running a job, and what its timed runs have shown. */
  private final class Entrant {
    private final String inputs;
    private final String folder;
    private final int dates;
    private final Way way;
    private long shuffleBytes;
    private final double[] seconds = new double[RUNS];
    private final RunMetrics metrics = new RunMetrics();
    private long digest;

    Entrant(String inputs, String folder, int dates, Way way) {
      this.inputs = inputs;
      this.folder = folder;
      this.dates = dates;
      this.way = way;
    }

    void run(TaskEngine engine) throws IOException {
      List<InputFile> files = InputLister.list(List.of(Colocation.FOLDER + "/" + folder), conf);
      way.run(files.subList(0, dates), ImageTarget.of(conf, OUTPUT, true), engine);
    }

    void time(int run) throws Exception {
      spark.sc().listenerBus().waitUntilEmpty();
      try (TaskEngine engine = SparkEngine.borrowing(spark, conf)) {
        if (run < 0) {
          run(engine);
          return;
        }
        engine.listen(metrics::add);
        seconds[run] = Timing.seconds(() -> run(engine));
        spark.sc().listenerBus().waitUntilEmpty();
        shuffleBytes += engine.shuffleBytes();
      }
      if (run == RUNS - 1) {
        digest = outputDigest();
      }
    }

    double remotePercent() {
      return 100.0 * metrics.remoteBytesRead() / metrics.bytesRead();
    }

    String describe() {
      // The join's tasks are Spark's own, so their reads are not counted.
      String remote =
          metrics.bytesRead() == 0
              ? ""
              : String.format(Locale.ROOT, ", %.1f%% remote", remotePercent());
      return String.format(
          Locale.ROOT, "%s: %.0f MB shuffled%s", inputs, shuffleBytes / 1e6 / RUNS, remote);
    }
  }

  private final JavaSparkContext spark;
  private final Configuration conf;
  private final Table table = new Table();

  private Race(JavaSparkContext spark) {
    this.spark = spark;
    conf = spark.hadoopConfiguration();
  }

  public static void main(String[] args) throws Exception {
    // The testbed's driver never optimises, which vector code needs; it only reads the results.
    System.setProperty("skytile.kernels", "scalar");
    SparkConf settings =
        new SparkConf()
            .setAppName("colocation")
            .set("spark.ui.enabled", "false")
            // Over half of a node's cores gives one executor on each, which runs one task.
            .set("spark.executor.cores", "4")
            .set("spark.task.cpus", "4")
            .set("spark.locality.wait", "60s")
            .set("spark.scheduler.minRegisteredResourcesRatio", "1")
            .set("spark.scheduler.maxRegisteredResourcesWaitingTime", "300s")
            // Noise does not compress, so compressing it would only handicap the join.
            .set("spark.shuffle.compress", "false");
    // The command line does this for every job; here both sides get it.
    Configuration hdfs = new Configuration(false);
    HdfsDefaults.apply(hdfs);
    hdfs.forEach(entry -> settings.set("spark.hadoop." + entry.getKey(), entry.getValue()));
    try (JavaSparkContext spark = new JavaSparkContext(settings)) {
      new Race(spark).run();
    }
  }

  private void run() throws Exception {
    change("change rgb", new Composite(0));
    change("change log-ratio", new LogRatio(new WindowSize(3, 3), false));
    compare(
        "stack median",
        Colocation.DATES,
        Race::median,
        (dates, target, engine) ->
            new ImageSink(
                    Chain.of(Bundles.one(dates))
                        .then(new Stack(Method.MEDIAN, dates.size(), OutputType.DEFAULT)),
                    target,
                    null)
                .job()
                .run(engine));
  }

  private static void median(List<Raster> inputs, Raster output) {
    float[][] frames = inputs.stream().map(Raster::samples).toArray(float[][]::new);
    int count = (int) output.window().area();
    new Combiner(Method.MEDIAN, frames.length)
        .combine(frames, new float[0][], count, output.samples(), new float[count], 0);
  }

  private void change(String name, RasterOperation method) throws Exception {
    Change change = new Change(method, null, OutputType.DEFAULT, false);
    compare(
        name,
        2,
        method,
        (dates, target, engine) ->
            new ImageSink(Chain.of(Bundles.one(dates)).then(change), target, null)
                .job()
                .run(engine));
  }

  private void compare(String name, int dates, RasterOperation kernel, Way ours) throws Exception {
    Entrant join =
        new Entrant(
            "join",
            "plain",
            dates,
            (files, target, engine) -> JoinJob.run(spark, kernel, files, target));
    Entrant plain = new Entrant("plain files", "plain", dates, ours);
    Entrant set = new Entrant("tile set", "set", dates, ours);
    // They take turns, since the executors go on getting faster for minutes.
    for (int run = -WARM_UPS; run < RUNS; run++) {
      for (Entrant entrant : List.of(join, plain, set)) {
        entrant.time(run);
      }
    }
    if (set.shuffleBytes > 0 || set.remotePercent() >= 1) {
      throw new IllegalStateException(name + " is not local on the " + set.describe());
    }
    for (Entrant result : List.of(set, plain)) {
      if (result.digest != join.digest) {
        throw new IllegalStateException(name + " on " + result.inputs + " differs from the join");
      }
      table.row(
          name + ", " + result.describe(),
          Timing.of(result.seconds),
          join.describe(),
          Timing.of(join.seconds),
          result.equals(set) ? TARGET : Double.NaN,
          Load.ofBytes(
              (double) result.metrics.bytesRead() / RUNS + outputBytes(),
              Runtime.getRuntime().availableProcessors()));
    }
  }

  private long outputBytes() throws IOException {
    Path output = Locations.resolve(OUTPUT, conf);
    return output.getFileSystem(conf).getFileStatus(output).getLen();
  }

  private long outputDigest() throws IOException {
    try (ImageFile file = ImageFiles.open(Locations.resolve(OUTPUT, conf), conf)) {
      ImageReader reader = file.reader(file.images().get(0));
      Window all = reader.info().bounds();
      long digest = 0;
      for (Tile tile : new TileGrid(all, all, new TileSize(all.width(), 256), 0, 0)) {
        digest = 31 * digest + Arrays.hashCode(reader.read(tile.core()).samples());
      }
      return digest;
    }
  }
}
