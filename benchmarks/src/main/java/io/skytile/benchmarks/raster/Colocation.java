package io.skytile.benchmarks.raster;

import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Testbed;
import io.skytile.formats.internal.image.SampleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts a series on a testbed's HDFS, as plain files and as a tile set, and submits the race. */
final class Colocation {
  static final String FOLDER = "/colocation";
  static final int DATES = 4;

  private static final String EXECUTOR_OPTIONS =
      "--add-modules=jdk.incubator.vector -XX:+UseSerialGC -XX:PerMethodTrapLimit=100000";

  private Colocation() {}

  static void run(Scratch scratch) throws Exception {
    Path plain = Files.createDirectory(scratch.resolve("plain"));
    for (int date = 0; date < DATES; date++) {
      Scenes.write(plain.resolve(date + ".fits"), 8192, 3000, SampleType.FLOAT32, date);
    }
    try (Testbed testbed = Testbed.start(scratch, "16m")) {
      testbed.hdfs("-mkdir", FOLDER);
      testbed.hdfs("-put", plain, FOLDER);
      Commands.run(
          testbed.command("skytile"), "ingest", "file:" + plain, "-o", FOLDER + "/set", "--halo=1");
      submit(testbed, scratch.resolve("spark.log"));
    }
  }

  /** The application prints its table a job at a time. */
  private static void submit(Testbed testbed, Path log) throws IOException, InterruptedException {
    Process spark =
        new ProcessBuilder(
                testbed.command("spark-submit").toString(),
                "--master=yarn",
                "--num-executors=" + Testbed.NODES,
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
