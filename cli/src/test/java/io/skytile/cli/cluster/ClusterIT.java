package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.Survey.NODES;
import static io.skytile.cli.cluster.Survey.PATIENT;
import static io.skytile.cli.cluster.Survey.QUICK;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.spark.SecurityManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Ordinary jobs on three nodes with replication 1. */
@ExtendWith(SharedTestbed.class)
class ClusterIT {
  private static final String BAD_FILE = "<img src=x onerror=alert(1)> & \"co\".fits";
  private static final String AWKWARD = "/out/it's \"$HOME\" {{PWD}} `id` <LOG_DIR>.csv";
  private static final String STAGING = ".skytile/staging";

  @TempDir static Path folder;
  private static Testbed testbed;
  private static YarnClient yarn;

  @BeforeAll
  static void upload(Testbed cluster) throws Exception {
    testbed = cluster;
    yarn = YarnClient.createYarnClient();
    yarn.init(testbed.conf());
    yarn.start();
    for (int i = 0; i < 30; i++) {
      testbed.put("/frames/f" + i + ".fits", Survey.frame(i), NODES.get(i % 3));
    }
    testbed.put("/frames/" + BAD_FILE, "no image".getBytes(UTF_8), "node1");
    for (int i = 0; i < 12; i++) {
      testbed.put("/pair/f" + i + ".fits", Survey.frame(i), i < 9 ? "node2" : "node3");
    }
    try (var out = testbed.hdfs().create(new org.apache.hadoop.fs.Path("/mosaic.fits"))) {
      out.write(Survey.mosaic());
    }
  }

  @AfterAll
  static void stop() throws Exception {
    yarn.stop();
  }

  @Test
  void aSetUpOnTheClientsDiskReachesTheMaster() throws Exception {
    Path config =
        Files.writeString(
            folder.resolve("my.sex"),
            "DETECT_THRESH 3\nPARAMETERS_NAME my.param\nFITS_UNSIGNED Y\n");
    Files.writeString(folder.resolve("my.param"), "NUMBER\nXWIN_IMAGE\nMAG_AUTO\n");
    List<Object> line = List.of("extract", "/mosaic.fits", "/pair/f0.fits", "-c", config);

    Command job = testbed.yarnJar(line, "-o", "/sex/a.parquet", "--segmentation", "/sex/a/", QUICK);
    job.awaitError("Submitted");
    Path moved = Files.move(config, folder.resolve("moved.sex"));
    job.succeed();
    Files.move(moved, config);
    testbed.embedded(line, "-o", "/sex/b.parquet", "--segmentation", "/sex/b/").succeed();

    assertThat(job.err()).containsOnlyOnce("FITS_UNSIGNED");
    // The footer's history names the maps' folder.
    assertThat(new String(testbed.read("/sex/a.parquet"), ISO_8859_1).replace("/sex/a/", "/sex/b/"))
        .contains("XWIN_IMAGE")
        .isEqualTo(new String(testbed.read("/sex/b.parquet"), ISO_8859_1));
    assertThat(testbed.read("/sex/a/mosaic.segmentation.fits"))
        .isEqualTo(testbed.read("/sex/b/mosaic.segmentation.fits"));
  }

  @Test
  void framesGiveTheEmbeddedCatalogueAndAllThatAdminsSee() throws Exception {
    Path reportFile = folder.resolve("frames.json");
    Path classes = folder.resolve("classes.log");
    Command job =
        testbed.yarnJar(
            Map.of("HADOOP_CLIENT_OPTS", "-Xlog:class+load:file=" + classes),
            List.of("extract", "/frames", "-o", AWKWARD, "--report", reportFile),
            List.of("--queue", "imaging", "--name", "night <1>", "--tags", "a,b", "--priority", 3),
            PATIENT,
            QUICK);
    Container held = Container.await(testbed, job, c -> c.isExecutorOn("node3")).pause();
    String id = job.applicationId();
    String url = job.awaitError("http://\\S+");
    Command.await(
        "the skipped file on the page",
        () -> Optional.of(Survey.fetch(url)).filter(page -> page.contains("onerror")));
    checkPrivacy(id, held);
    String dom = render(url);
    assertThat(application(id).getProgress()).isStrictlyBetween(0f, 1f);
    held.resume();
    job.endWith(3);

    testbed.embedded("extract", "/frames", "-o", "/frames.csv").endWith(3);
    assertThat(testbed.read(AWKWARD))
        .hasSizeGreaterThan(10_000)
        .isEqualTo(testbed.read("/frames.csv"));
    assertThat(job.err()).contains("skytile: skipped: ", BAD_FILE);
    JsonNode report = Survey.report(reportFile);
    assertThat(report.get("nodeLocalTasks")).isEqualTo(report.get("tasks"));
    assertThat(report.get("remoteBytesRead").asLong()).isZero();
    assertThat(report.get("applicationId").asText()).isEqualTo(id);
    assertThat(report.get("attempts").asInt()).isOne();
    assertThat(report.get("executors").get(0).fieldNames())
        .toIterable()
        .contains("id", "host", "container", "state", "tasks");
    assertThat(report.get("vcoreSeconds").asLong()).isPositive();
    assertThat(report.get("memorySeconds").asLong()).isPositive();
    assertThat(report.get("skipped")).hasSize(1);

    ApplicationReport seen = application(id);
    assertThat(seen.getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
    assertThat(seen.getName()).isEqualTo("night <1>");
    assertThat(seen.getQueue()).endsWith("imaging");
    assertThat(seen.getApplicationTags()).containsExactlyInAnyOrder("a", "b");
    assertThat(seen.getPriority().getPriority()).isEqualTo(3);
    assertThat(seen.getDiagnostics()).contains("Exit code 3", BAD_FILE);
    assertThat(testbed.list(STAGING)).isEmpty();
    assertThat(Files.readString(classes))
        .contains("io.skytile.yarn.internal.client.Submitter")
        .doesNotContain(" org.apache.spark.");
    Command.await(
        "aggregated logs",
        () ->
            Optional.of(application(id).getLogAggregationStatus().name())
                .filter("SUCCEEDED"::equals));
    Command logs = testbed.bin("yarn", "logs", "-applicationId", id, "-log_files", "stdout");
    assertThat(logs.succeed().out()).contains(job.out().strip());

    Shared.require(dom != null, "all passed but the page in a browser: chromium is not installed");
    assertThat(dom)
        .contains("<td>node1</td>", "<td>node3</td>", "tasks ran on a host of their data")
        .contains("&lt;img src=x onerror=alert(1)&gt; &amp; \"co\".fits", "&lt;LOG_DIR&gt;")
        .containsPattern("<progress max=\"100\" value=\"[1-9]\\d?\"")
        .doesNotContain("<img", "<script", "<form");
  }

  @Test
  void anImageOfManyBlocksIsReadWhereItLies() throws Exception {
    Path file = folder.resolve("mosaic.json");
    Command job =
        testbed.yarnJar(
            "extract", "/mosaic.fits", "-o", "/m1.csv", "--report", file, Survey.QUICK_MASTER);
    job.succeed();
    testbed.embedded("extract", "/mosaic.fits", "-o", "/m2.csv").succeed();

    assertThat(testbed.read("/m1.csv"))
        .hasSizeGreaterThan(10_000)
        .isEqualTo(testbed.read("/m2.csv"));
    JsonNode report = Survey.report(file);
    assertThat(report.get("tasks").asLong()).isGreaterThanOrEqualTo(12);
    assertThat(report.get("nodeLocalTasks").asDouble())
        .isGreaterThanOrEqualTo(0.95 * report.get("tasks").asLong());
    assertThat(report.get("shuffleBytes").asLong()).isZero();
    assertThat(report.get("kernels").asText()).isEqualTo(VectorSupport.kernels());
    // Halos cross to other hosts; the cores do not.
    assertThat(report.get("remoteBytesRead").asLong())
        .isBetween(1L, report.get("bytesRead").asLong() / 3);
  }

  @Test
  void twoExecutorsLandOnTheTwoNodesWithData() throws Exception {
    Path file = folder.resolve("pair.json");
    testbed
        .yarnJar(
            "extract", "/pair", "-o", "/pair.csv", "--max-executors", 2, "--report", file, QUICK)
        .succeed();

    assertThat(Survey.executorHosts(Survey.report(file)))
        .containsExactlyInAnyOrder("node2", "node3");
  }

  @Test
  @Tag("long")
  void everyByteIsRemoteWhenExecutorsAreKeptOffTheData() throws Exception {
    Path file = folder.resolve("far.json");
    String avoid = "-Dskytile.yarn.avoid-hosts=node2,node3";
    testbed.yarnJar("extract", "/pair", "-o", "/far.csv", avoid, "--report", file, QUICK).succeed();

    JsonNode report = Survey.report(file);
    assertThat(Survey.executorHosts(report)).containsOnly("node1");
    assertThat(report.get("nodeLocalTasks").asLong()).isZero();
    assertThat(report.get("remoteBytesRead").asLong())
        .isGreaterThan(12_000_000)
        .isEqualTo(report.get("bytesRead").asLong());
  }

  @Test
  @Tag("long")
  void doctorChecksEveryNodeWhileTheProxyServesItsCounters() throws Exception {
    Command job = testbed.yarnJar("doctor", "/checked", "--queue=imaging", PATIENT, QUICK);
    Container held = Container.await(testbed, job, c -> c.isExecutorOn("node3")).pause();
    String url = job.awaitError("http://\\S+");
    String running = "skytile_executors_running{application=\"" + job.applicationId() + "\"} 2";
    Command.await(
        "two executors among the counters",
        () -> Optional.of(Survey.fetch(url + "metrics")).filter(text -> text.contains(running)));
    JsonNode counters = new ObjectMapper().readTree(Survey.fetch(url + "metrics.json"));
    held.resume();

    assertThat(job.succeed().out())
        .containsPattern("ok +queue +imaging takes jobs, on up to 75% of 3 nodes")
        .containsPattern("ok +staging +hdfs://\\S+/.skytile/staging")
        .containsPattern("ok +nodes +3 of 3 checked")
        .containsPattern("warning +kernels +plain")
        .containsPattern("ok +storage +hdfs://\\S+/checked .* concat joins without a copy");
    assertThat(Survey.executorHosts(counters)).containsExactlyInAnyOrderElementsOf(NODES);
    assertThat(testbed.list("/")).doesNotContain("checked");
  }

  @Tag("long")
  @Test
  void aConnectorReachesTheLauncherTheClientAndTheContainers() throws Exception {
    try (S3Server s3 = S3Server.start(folder.resolve("s3"))) {
      s3.put("in.fits", Survey.exposure(0));
      List<String> line = List.of("extract", S3Server.BUCKET + "/in.fits", "-o");
      Map<String, String> connectors = Map.of("SKYTILE_CONNECTORS", S3Server.CONNECTOR.toString());
      // The checkout's launcher without its build, and with no class-data archive.
      String launch =
          "source \"$0/cli/src/dist/libexec/launch.sh\"; find_java JRE;"
              + " launch \"$0/cli/target\" \"$0/conf/jvm.options\" '' \"$@\"";
      List<Object> launcher = List.of("bash", "-c", launch, Shared.ROOT.toAbsolutePath());

      Command.start(connectors, launcher, line, S3Server.BUCKET + "/a.csv", s3.options()).succeed();
      testbed.yarnJar(connectors, line, S3Server.BUCKET + "/b.csv", s3.options(), QUICK).succeed();

      assertThat(s3.read("b.csv")).hasSizeGreaterThan(1000).isEqualTo(s3.read("a.csv"));
    }
  }

  @Test
  void planShowsHostsAndContainersAndSubmitsNothing() throws Exception {
    int before = yarn.getApplications().size();

    assertThat(testbed.yarnJar("plan", "/pair", "--max-executors", 1).succeed().out())
        .containsPattern("node2 +\\d+ +1\nnode3 +\\d+ +0\n")
        .contains("expected remote bytes: " + 3 * Survey.frame(0).length + " (25.0%)")
        .contains("1 executor of");
    assertThat(testbed.yarnJar("plan", "/mosaic.fits", "--halo", 64).succeed().out())
        .contains("splits: 12", "/mosaic.fits rows 0-")
        .containsPattern("expected remote bytes: \\d{6,7} ");
    assertThat(yarn.getApplications()).hasSize(before);
  }

  @Test
  @Tag("long")
  void refusesBeforeSubmitting() throws Exception {
    int before = yarn.getApplications().size();
    List<String> extract = List.of("extract", "/pair", "-o", "/refused.csv");

    refuse(
        "no queue 'night' that takes jobs. Choose from: default, imaging",
        extract,
        "--queue=night");
    refuse("No running node has the label 'gpu'", extract, "--node-label=gpu");
    refuse("largest container has 8192 MB and 6 cores", extract, "--executor-memory=64g");
    refuse("/absent: no such file", "extract", "/absent", "-o", "/refused.csv");
    testbed.put("/taken.csv", new byte[1], "node1");
    refuse("--overwrite", "extract", "/pair", "-o", "/taken.csv");
    // A folder made along with a file takes after the root, where anyone may write.
    testbed.hdfs().setPermission(new org.apache.hadoop.fs.Path("/pair"), new FsPermission("755"));
    Command stranger =
        testbed.yarnJar(
            Map.of("HADOOP_USER_NAME", "guest"), "extract", "/pair", "-o", "/pair/c.csv");
    assertThat(stranger.endWith(1).err()).hasLineCount(1).contains("/pair/c.csv");

    assertThat(yarn.getApplications()).hasSize(before);
    assertThat(testbed.list(STAGING)).isEmpty();
  }

  private static void refuse(String message, Object... words) throws Exception {
    assertThat(testbed.yarnJar(words).endWith(1).err()).hasLineCount(1).contains(message);
  }

  /** The secret is among the executor's credentials, and nowhere that others could read it. */
  private static void checkPrivacy(String id, Container executor) throws IOException {
    var staging = new org.apache.hadoop.fs.Path(STAGING, id);
    assertThat(testbed.hdfs().getFileStatus(staging).getPermission()).hasToString("rwx------");
    Path home = Path.of(executor.commandLine().replaceAll(".*tmpdir=(\\S+)/tmp .*", "$1"));
    Credentials credentials =
        Credentials.readTokenStorageFile(home.resolve("container_tokens").toFile(), testbed.conf());
    String secret =
        new String(credentials.getSecretKey(SecurityManager.SECRET_LOOKUP_KEY()), UTF_8);
    assertThat(secret).hasSize(64);
    assertThat(credentials.getAllTokens()).isEmpty();
    assertThat(Files.readString(home.resolve("launch_container.sh"))).doesNotContain(secret);
    for (Container container : Container.of(testbed, id)) {
      assertThat(container.commandLine() + container.log()).doesNotContain(secret);
    }
    assertThat(new String(testbed.read(staging + "/driver-1"), UTF_8))
        .contains("spark.authenticate=true")
        .doesNotContain(secret);
  }

  private static ApplicationReport application(String id) throws Exception {
    return yarn.getApplicationReport(ApplicationId.fromString(id));
  }

  /** The document as Chromium has parsed it, with a picture left in target/; null without it. */
  private static String render(String url) throws Exception {
    return Browser.isInstalled()
        ? Browser.render(url, folder, Browser.picture("status-page"), 750)
        : null;
  }
}
