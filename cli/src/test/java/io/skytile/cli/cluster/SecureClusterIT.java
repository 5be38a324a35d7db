package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.Survey.PATIENT;
import static io.skytile.cli.cluster.Survey.QUICK;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs under Kerberos, on files that only their owner may read, with tokens that soon expire. */
@Tag("long")
class SecureClusterIT {
  private static final Duration TOKEN_LIFE = Duration.ofMinutes(3);

  @TempDir static Path folder;
  private static Testbed testbed;
  private static String expected;

  @BeforeAll
  static void start() throws Exception {
    String token = "-Ddfs.namenode.delegation.token.";
    testbed =
        Testbed.start(
            folder.resolve("testbed"),
            "--kerberos",
            "--nodes=2",
            token + "max-lifetime=" + TOKEN_LIFE.toMillis(),
            token + "renew-interval=" + TOKEN_LIFE.toMillis());
    Path mosaic = Files.write(folder.resolve("mosaic.fits"), Survey.mosaic());
    testbed
        .bin("hdfs", "dfs", "-Dfs.permissions.umask-mode=077", "-put", mosaic, "sky.fits")
        .succeed();
    testbed.embedded("extract", "sky.fits", "-o", "embedded.csv").succeed();
    expected = read("embedded.csv");
    assertThat(expected).hasSizeGreaterThan(10_000);
  }

  @AfterAll
  static void stop() throws Exception {
    testbed.close();
  }

  @Test
  void aTicketWillDo() throws Exception {
    List<String> extract = List.of("extract", "sky.fits", "-o", "ticket.csv", "--max-executors=1");
    assertThat(testbed.yarnJar(noTicket(), extract).endWith(1).err())
        .hasLineCount(1)
        .contains("kinit");

    testbed.yarnJar(extract, QUICK).succeed();

    assertThat(read("ticket.csv")).isEqualTo(expected);
  }

  @Test
  void aKeytabOutlivesTheTokensAndAnExecutorWithoutTheSecretIsTurnedAway() throws Exception {
    Path report = folder.resolve("keytab.json");
    Command job =
        testbed.yarnJar(
            noTicket(),
            List.of(
                "extract", "sky.fits", "-o", "keytab.csv", "--max-executors=1", "--report", report),
            List.of("--principal", System.getProperty("user.name") + "@SKYTILE.TEST"),
            List.of("--keytab", testbed.folder().resolve("kerberos/user.keytab")),
            PATIENT,
            QUICK);
    Container first = Container.await(testbed, job, Container::hasStartedTasks).pause();
    Instant allTokensExpired = Instant.now().plus(TOKEN_LIFE);

    Command outsider = startExecutorByHand(job.applicationId());
    assertThat(outsider.exitCode()).isNotZero();
    Container master = Container.await(testbed, job, Container::isMaster);
    assertThat(master.log()).contains("with ID 1,").doesNotContain("with ID 99");

    Thread.sleep(Math.max(0, Duration.between(Instant.now(), allTokensExpired).toMillis()));
    first.kill();
    job.succeed();

    assertThat(read("keytab.csv")).isEqualTo(expected);
    assertThat(Survey.report(report).at("/executors/1/tasks").asLong()).isPositive();
    assertThat(testbed.bin("hdfs", "dfs", "-ls", ".skytile/staging").succeed().out()).isEmpty();
    assertThat(outsider.err()).containsPattern("(?i)auth\\w* (protocol )?failed|SaslException");
  }

  /** With every setting of a real executor, and a secret of its own. */
  private static Command startExecutorByHand(String id) throws Exception {
    Properties driver = new Properties();
    driver.load(new StringReader(read(".skytile/staging/" + id + "/driver-1")));
    String address = driver.get("spark.driver.host") + ":" + driver.get("spark.driver.port");
    return Command.start(
        Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
        List.of(Testbed.JAVA, "-XX:TieredStopAtLevel=1", "-Dspark.authenticate.secret=another"),
        "-Dskytile.log.level=info",
        testbed.networkFlags(),
        driver.entrySet().stream().map(setting -> "-D" + setting).toList(),
        List.of("-cp", Testbed.JAR + ":" + Testbed.JAR.resolveSibling("lib/*")),
        "org.apache.spark.executor.CoarseGrainedExecutorBackend",
        List.of("--driver-url", "spark://CoarseGrainedScheduler@" + address),
        List.of("--executor-id", 99, "--hostname", "localhost", "--cores", 1, "--app-id", id));
  }

  private static Map<String, String> noTicket() {
    return Map.of("KRB5CCNAME", folder.resolve("no-ticket").toString());
  }

  private static String read(String path) throws Exception {
    Path copy = Files.createTempDirectory(folder, "copy").resolve("file");
    testbed.bin("hdfs", "dfs", "-get", path, copy).succeed();
    return Files.readString(copy);
  }
}
