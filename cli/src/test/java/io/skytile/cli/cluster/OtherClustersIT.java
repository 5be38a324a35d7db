package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.Survey.QUICK;
import static io.skytile.cli.cluster.Survey.QUICK_JVM;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sites unlike ours: Hadoop 3.3 daemons, a Java that must be shipped, and Spark's own master. */
@Tag("long")
class OtherClustersIT {
  @TempDir static Path folder;
  private static Testbed testbed;
  private static byte[] expected;

  @BeforeAll
  static void start() throws Exception {
    String jars = Testbed.hadoopJars("3.3.6", folder.resolve("hadoop-3.3"));
    testbed = Testbed.start(folder.resolve("testbed"), "--nodes=2", jars);
    assertThat(testbed.bin("yarn", "version").succeed().out()).contains("Hadoop 3.3.6");
    for (int i = 0; i < 6; i++) {
      testbed.put("/sky/f" + i + ".fits", Survey.frame(i), "node2");
    }
    testbed.embedded("extract", "/sky", "-o", "/embedded.csv").succeed();
    expected = testbed.read("/embedded.csv");
    assertThat(expected).hasSizeGreaterThan(10_000);
  }

  @AfterAll
  static void stop() throws Exception {
    testbed.close();
  }

  @Test
  void theClientRelaunchesUnderAnotherJavaAndShipsItToTheNodes() throws Exception {
    Path jre = folder.resolve("my jre");
    Path archive = folder.resolve("jre.tar.gz");
    String modules = "java.se,jdk.unsupported,jdk.httpserver,jdk.management,jdk.security.auth";
    Command.start(
            Map.of(),
            List.of(Testbed.JAVA.resolveSibling("jlink"), "--output", jre),
            "--add-modules=" + modules + ",jdk.incubator.vector")
        .succeed();
    Command.start(Map.of(), List.of("tar", "-C", jre, "-czf", archive, ".")).succeed();

    Command job =
        testbed.yarnJar(
            List.of(
                "extract", "/sky", "-o", "/shipped.csv", "--queue=imaging", "--max-executors=1"),
            List.of("--java-home", jre, "--java-archive", archive),
            QUICK);
    Container executor = Container.await(testbed, job, c -> c.isExecutorOn("node2"));
    assertThat(executor.process().info().command().orElseThrow()).contains("/filecache/");
    assertThat(job.process().children().map(child -> child.info().command().orElse("")))
        .containsExactly(jre.resolve("bin/java").toString());
    job.succeed();

    assertThat(testbed.read("/shipped.csv")).isEqualTo(expected);
  }

  @Test
  void sparkSubmitInClientModeFindsTheRuntimeByItself() throws Exception {
    Path report = folder.resolve("client.json");
    submit(List.of(), "extract", "/sky", "-o", "/client.csv", "--report", report).succeed();

    assertThat(testbed.read("/client.csv")).isEqualTo(expected);
    assertThat(Survey.report(report).get("tasks").asLong()).isPositive();
    assertThat(submit(List.of(), "extract", "/sky").endWith(2).err()).contains("--output");
  }

  @Test
  void sparkSubmitInClusterMode() throws Exception {
    List<Object> cluster =
        List.of("--deploy-mode", "cluster", "--jars", Testbed.JAR.resolveSibling("lib/*.jar"));
    submit(cluster, "extract", "/sky", "-o", "/cluster.csv").succeed();

    assertThat(testbed.read("/cluster.csv")).isEqualTo(expected);
  }

  private static Command submit(List<Object> options, Object... words) throws Exception {
    return testbed.bin(
        "spark-submit",
        List.of("--master", "yarn", "--num-executors", 1),
        List.of("--conf", "spark.yarn.am.extraJavaOptions=" + QUICK_JVM),
        options,
        Testbed.JAR,
        List.of(words));
  }
}
