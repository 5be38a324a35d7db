package io.skytile.benchmarks.raster;

import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.formats.internal.SampleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a series on a testbed's HDFS, as plain files and as a tile set, and submits the race. */
final class Colocation {
  static final String FOLDER = "/colocation";
  static final int DATES = 4;

  private static final int NODES = 3;
  private static final String EXECUTOR_OPTIONS =
      "--add-modules=jdk.incubator.vector -XX:+UseSerialGC";

  private Colocation() {}

  /** Starts a testbed, unless it is given a running one of three nodes with replication 1. */
  static void run(Scratch scratch, @Nullable Path running) throws Exception {
    if (running != null) {
      race(scratch, running.resolve("bin"));
      return;
    }
    Path testbed = scratch.resolve("testbed");
    Commands.run(
        Commands.SKYTILE, "testbed", "start", testbed, "--nodes", NODES, "--block-size=16m");
    try {
      race(scratch, testbed.resolve("bin"));
    } finally {
      Commands.run(Commands.SKYTILE, "testbed", "stop", testbed);
    }
  }

  private static void race(Scratch scratch, Path bin) throws Exception {
    Path plain = Files.createDirectory(scratch.resolve("plain"));
    for (int date = 0; date < DATES; date++) {
      Scenes.write(plain.resolve(date + ".fits"), 8192, 3000, SampleType.FLOAT32, date);
    }
    List<Object> files = List.of(bin.resolve("hdfs"), "dfs");
    Commands.run(files, "-mkdir", FOLDER);
    try {
      Commands.run(files, "-put", plain, FOLDER);
      Commands.run(
          bin.resolve("skytile"), "ingest", "file:" + plain, "-o", FOLDER + "/set", "--halo=1");
      submit(bin, scratch.resolve("spark.log"));
    } finally {
      Commands.run(files, "-rm", "-r", "-skipTrash", FOLDER);
    }
  }

  /** The application prints its table a job at a time. */
  private static void submit(Path bin, Path log) throws IOException, InterruptedException {
    Process spark =
        new ProcessBuilder(
                bin.resolve("spark-submit").toString(),
                "--master=yarn",
                "--num-executors=" + NODES,
                "--executor-memory=2g",
                "--conf=spark.executor.extraJavaOptions=" + EXECUTOR_OPTIONS,
                "--jars="
                    + ownJars("cli/target/lib")
                    + ","
                    + Commands.ROOT.resolve("cli/target/skytile.jar"),
                "--class=" + Race.class.getName(),
                ownJars("benchmarks/target"))
            .redirectOutput(ProcessBuilder.Redirect.INHERIT)
            .redirectError(log.toFile())
            .start();
    if (spark.waitFor() != 0) {
      throw new IOException("spark-submit failed:\n" + Files.readString(log));
    }
  }

  private static String ownJars(String folder) throws IOException {
    try (Stream<Path> jars = Files.list(Commands.ROOT.resolve(folder))) {
      return jars.filter(jar -> jar.getFileName().toString().matches("skytile-.*\\.jar"))
          .map(Path::toString)
          .collect(Collectors.joining(","));
    }
  }
}
