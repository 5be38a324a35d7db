package io.skytile.benchmarks.cluster;

import static io.skytile.benchmarks.harness.Commands.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.TaskTimes;
import io.skytile.benchmarks.harness.Testbed;
import io.skytile.benchmarks.harness.Timing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Our application master beside Spark's, and the effect of the locality wait, on a testbed.
 *
 * <p>Takes {@code start}, {@code locality [WAIT...]} or {@code load [WAIT...]}.
 */
public final class Main {
  private static final Path JAR = Commands.ROOT.resolve("cli/target/skytile.jar");
  private static final String DATA = "/benchmark/sky";
  private static final String OUTPUT = "/benchmark/catalog.csv";
  private static final int FRAMES = 48;

  /** Enough for three executors, and soon done. */
  private static final int START_FRAMES = 12;

  private static final int START_RUNS = 2;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Testbed testbed;
  private final Scratch scratch;

  private Main(Testbed testbed, Scratch scratch) {
    this.testbed = testbed;
    this.scratch = scratch;
  }

  public static void main(String[] args) throws Exception {
    if (args.length < 1 || !List.of("start", "locality", "load").contains(args[0])) {
      System.err.println(
          "Usage: benchmarks/run cluster start | locality [WAIT...] | load [WAIT...]");
      System.exit(2);
    }
    List<String> waits = List.of(args).subList(1, args.length);
    try (Scratch scratch = Scratch.create();
        Testbed testbed = Testbed.start(scratch, "8m")) {
      Main benchmark = new Main(testbed, scratch);
      if (args[0].equals("start")) {
        benchmark.prepare(START_FRAMES);
        benchmark.start();
      } else if (args[0].equals("load")) {
        benchmark.prepare(FRAMES);
        benchmark.underLoad(waits.isEmpty() ? List.of("0", "10s", "10m") : waits);
      } else {
        benchmark.prepare(FRAMES);
        benchmark.locality(waits.isEmpty() ? List.of("0", "3s", "10s") : waits);
      }
    }
  }

  /** Uploads the frames, and runs a job so that every node has the runtime. */
  private void prepare(int count) throws Exception {
    Path sky = scratch.resolve("sky");
    run(Commands.python("make_sky.py"), sky, "--width", 2048, "--height", 1000);
    Path frames = Files.createDirectory(scratch.resolve("frames"));
    for (int i = 0; i < count; i++) {
      Files.createLink(frames.resolve("f" + i + ".fits"), sky.resolve("sky_0000.fits"));
    }
    testbed.hdfs("-mkdir", "-p", "/benchmark");
    testbed.hdfs("-put", frames, DATA);
    run(ours(List.of()));
  }

  /** Both sides get the same cached runtime and executors, and neither starts Spark's web UI. */
  private void start() throws Exception {
    String expected = testbed.hdfs("-cat", OUTPUT);
    String runtime = "hdfs:///user/" + System.getProperty("user.name") + "/.skytile/cache/";
    List<String> cached = testbed.hdfs("-ls", "-C", "-t", runtime + "runtime-*").lines().toList();
    List<String> executors =
        List.of("--max-executors=3", "--executor-cores=4", "--executor-memory=1g");
    double[] own = new double[START_RUNS];
    double[] stock = new double[START_RUNS];
    for (int i = 0; i < START_RUNS; i++) {
      own[i] = TaskTimes.of(scratch, ours(executors)).startUp();
      List<Object> submit = new ArrayList<>(List.of(testbed.command("spark-submit")));
      submit.addAll(List.of("--master", "yarn", "--deploy-mode", "cluster"));
      submit.addAll(List.of("--conf", "spark.yarn.archive=" + cached.get(0)));
      submit.addAll(List.of("--conf", "spark.ui.enabled=false"));
      submit.addAll(List.of("--conf", "spark.authenticate=true"));
      submit.addAll(List.of("--conf", "spark.network.crypto.enabled=true"));
      // By default Spark would wait for most of its executors before the first task.
      submit.addAll(List.of("--conf", "spark.scheduler.minRegisteredResourcesRatio=0"));
      submit.addAll(List.of(JAR, "extract", DATA, "-o", OUTPUT, "--overwrite"));
      submit.addAll(executors);
      stock[i] = TaskTimes.of(scratch, submit).startUp();
    }
    if (!testbed.hdfs("-cat", OUTPUT).equals(expected)) {
      throw new IllegalStateException("Spark's master gave another catalogue");
    }
    new Table()
        .row(
            "command to first task, 3 executors",
            Timing.of(own),
            "Spark's master",
            Timing.of(stock),
            1);
  }

  private void locality(List<String> waits) throws Exception {
    System.out.println("| locality wait | node-local tasks | remote bytes | whole run |");
    System.out.println("|--:|--:|--:|--:|");
    Path file = scratch.resolve("report.json");
    for (String wait : waits) {
      run(ours(List.of("--locality-wait=" + wait, "--report=" + file)));
      JsonNode report = JSON.readTree(file.toFile());
      System.out.printf(
          Locale.ROOT,
          "| %s | %d of %d | %.0f%% | %.1f s |%n",
          wait,
          report.get("nodeLocalTasks").asLong(),
          report.get("tasks").asLong(),
          100 * report.get("remoteBytesRead").asDouble() / report.get("bytesRead").asDouble(),
          report.get("seconds").asDouble());
    }
  }

  /** Other work wants every core twice over, so JVMs start slowly and far apart. */
  private void underLoad(List<String> waits) throws Exception {
    int threads = 2 * Runtime.getRuntime().availableProcessors();
    ExecutorService load = Executors.newFixedThreadPool(threads);
    try {
      for (int i = 0; i < threads; i++) {
        load.execute(
            () -> {
              while (!Thread.interrupted()) {
                Thread.onSpinWait();
              }
            });
      }
      locality(waits);
    } finally {
      load.shutdownNow();
    }
  }

  private List<Object> ours(List<String> options) {
    List<Object> words = new ArrayList<>(List.of(testbed.command("yarn"), "jar", JAR));
    words.addAll(List.of("extract", DATA, "-o", OUTPUT, "--overwrite"));
    words.addAll(options);
    return words;
  }
}
