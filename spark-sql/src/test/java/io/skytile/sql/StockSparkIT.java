package io.skytile.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.entry.SparkJars;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The data source and the commands, on Sparks that skytile was not built with. */
class StockSparkIT {
  private static final String OLDEST = "SKYTILE_PYSPARK";
  private static final String NEWER = "SKYTILE_PYSPARK_4";

  @TempDir Path folder;

  @Test
  void queriesAndCommandsOnSpark35() throws Exception {
    check(PySpark.of(OLDEST));
  }

  @Test
  @Tag("long")
  void queriesAndCommandsOnSpark4() throws Exception {
    check(PySpark.of(NEWER));
  }

  private void check(PySpark spark) throws Exception {
    PySpark.makeInputs(folder);
    spark.query(List.of(), PySpark.LOCAL, folder, folder.toString());
    PySpark.oracle("judge", folder);
    checkCommands(spark);
    checkLinkage(spark);
  }

  private void checkCommands(PySpark spark) throws Exception {
    Map<String, Integer> exits = new LinkedHashMap<>();
    exits.put("extract @/data/bad -o @/spark.csv", 3);
    exits.put("extract @/data/bad", 2);
    exits.put("photometry @/data/survey --at @/data/targets.csv -o @/curves.parquet", 0);
    exits.put("pca @/data/mixed/ZSTD.tif -o @/components.tif --components 2", 0);
    List<Object> words = new ArrayList<>(List.of("--class", ManyCommands.class.getName()));
    words.addAll(
        List.of(
            "--driver-class-path",
            Shared.ROOT.resolve("spark-sql/target/test-classes"),
            PySpark.SKYTILE));
    exits.keySet().forEach(line -> words.add(line.replace("@", folder.toString())));

    String log = spark.submit(List.of(), PySpark.LOCAL, words.toArray());

    exits.forEach(
        (line, code) ->
            assertThat(log)
                .contains("Exit " + code + ": " + line.replace("@", folder.toString()) + "\n"));
    PySpark.skytile(
        "extract", folder.resolve("data/bad/good.fits"), "-o", folder.resolve("threads.csv"));
    assertThat(folder.resolve("spark.csv")).hasSameBinaryContentAs(folder.resolve("threads.csv"));
  }

  /** This covers the commands and the paths that no run above takes. */
  private static void checkLinkage(PySpark spark) throws Exception {
    List<Path> lib = jars(PySpark.SKYTILE.resolveSibling("lib"));
    List<Path> own =
        new ArrayList<>(
            List.of(
                PySpark.SKYTILE, Shared.ROOT.resolve("spark-sql/target/skytile-spark-sql.jar")));
    lib.stream()
        .filter(jar -> jar.getFileName().toString().startsWith("skytile-"))
        .forEach(own::add);
    List<Path> classPath = new ArrayList<>(jars(spark.home().resolve("jars")));
    lib.stream()
        .filter(jar -> SparkJars.isOwn(jar.getFileName().toString()))
        .forEach(classPath::add);

    assertThat(Linkage.missing(own, classPath)).isEmpty();
  }

  private static List<Path> jars(Path parent) throws IOException {
    try (Stream<Path> files = Files.list(parent)) {
      return files.sorted().toList();
    }
  }

  @Test
  @Tag("long")
  void queriesAndACommandOnYarn() throws Exception {
    PySpark spark = PySpark.of(OLDEST);
    Path testbed = folder.resolve("testbed");
    PySpark.makeInputs(folder);
    PySpark.skytile("testbed", "start", testbed, "--nodes=2", "--block-size=1m");
    try {
      Path hdfs = testbed.resolve("bin/hdfs");
      Shared.run(hdfs, "dfs", "-put", folder.resolve("data"), "/data");
      String base =
          Shared.run(hdfs, "getconf", "-confKey", "fs.defaultFS")
              .strip()
              .replaceAll("(?s).*(?=hdfs:)", "");
      List<String> variables = List.of("HADOOP_CONF_DIR=" + testbed.resolve("conf"));
      String jvm =
          PySpark.QUICK_JVM
              + " -Djava.net.preferIPv4Stack=true -Djdk.net.hosts.file="
              + testbed.resolve("conf/hosts");
      List<String> yarn = new ArrayList<>(List.of("--master", "yarn", "--num-executors", "1"));
      yarn.addAll(List.of("--driver-java-options", jvm));
      for (String setting :
          List.of(
              "spark.yarn.jars=local:" + spark.home().resolve("jars/*"),
              "spark.yarn.am.extraJavaOptions=" + jvm,
              "spark.executor.extraJavaOptions=" + jvm,
              "spark.executorEnv.LC_ALL=C.UTF-8",
              "spark.locality.wait=0")) {
        yarn.addAll(List.of("--conf", setting));
      }

      spark.query(variables, yarn, folder, base);
      spark.submit(
          variables,
          yarn,
          PySpark.SKYTILE,
          "calc",
          "a",
          "/data/mixed/large.fits.fz",
          "-o",
          "/out/large/copy.fits");

      Shared.run(hdfs, "dfs", "-get", "/out", folder.resolve("out"));
      PySpark.oracle("judge", folder);
      assertThat(folder.resolve("out/large/copy.fits")).isNotEmptyFile();
    } finally {
      PySpark.skytile("testbed", "stop", testbed);
    }
  }
}
