package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.Survey.QUICK;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skytile.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.ha.HAServiceProtocol.RequestSource;
import org.apache.hadoop.ha.HAServiceProtocol.StateChangeRequestInfo;
import org.apache.hadoop.ha.protocolPB.HAServiceProtocolClientSideTranslatorPB;
import org.apache.hadoop.net.NetUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One site with much of what real ones have: standby daemons, erasure coding, snapshots, a key
 * server under its own authority, a mount table, the timeline service, and no node without a label.
 * node1 and node2 have a non-exclusive label. node3 has an exclusive one, which is the default of
 * the queue "default".
 */
@Tag("long")
class DemandingSiteIT {
  private static final String QUEUES = "-Dyarn.scheduler.capacity.root.";
  private static final List<String> SITE =
      List.of(
          "-Dyarn.timeline-service.enabled=true",
          "-Dyarn.timeline-service.version=2.0",
          "-Dhadoop.security.group.mapping=com.vendor.Groups");
  private static final List<String> ONE_CORE =
      List.of("--max-executors=1", "--executor-cores=1", "-Dspark.network.timeout=1000s");

  /** For each command: its words, its input and its output. */
  private static final Map<String, List<String>> JOBS =
      Map.of(
          "extract", List.of("extract", "sky", "c.csv"),
          "filter", List.of("filter median --size 5", "mosaic.fits", "f.fits"),
          "coadd", List.of("coadd", "sky", "deep.fits"));

  @TempDir static Path folder;
  private static Testbed testbed;
  private static int active = 1;

  @BeforeAll
  static void start() throws Exception {
    testbed =
        Testbed.start(
            folder.resolve("testbed"),
            "--ha",
            "--key-server",
            "-Dyarn.node-labels.enabled=true",
            QUEUES + "accessible-node-labels.lent.capacity=100",
            QUEUES + "imaging.accessible-node-labels.lent.capacity=100",
            QUEUES + "accessible-node-labels.own.capacity=100",
            QUEUES + "default.accessible-node-labels.own.capacity=100",
            QUEUES + "default.default-node-label-expression=own");
    testbed
        .bin("yarn", "rmadmin", "-addToClusterNodeLabels", "lent(exclusive=false),own")
        .succeed();
    testbed
        .bin("yarn", "rmadmin", "-replaceLabelsOnNode", "node1=lent node2=lent node3=own")
        .succeed();
    testbed.makeCodedFolder("/coded");
    testbed.hdfs().allowSnapshot(onHdfs("/coded"));
    Files.createDirectories(folder.resolve("local/sky"));
    store("mosaic.fits", Survey.mosaic());
    for (int i = 0; i < 8; i++) {
      store("sky/f" + i + ".fits", Survey.exposure(i));
    }
    for (String command : JOBS.keySet()) {
      Run.of(line(command, folder + "/local", folder + "/local")).ends(0);
    }
  }

  @AfterAll
  static void stop() throws Exception {
    testbed.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"extract", "filter", "coadd"})
  void bothDaemonsFailOverAndASnapshotIsTakenDuringAJob(String command) throws Exception {
    String output = "/coded/failover-" + command;
    Path report = folder.resolve(command + ".json");
    Command job =
        testbed.yarnJar(
            line(command, "/coded", output),
            List.of(
                "--queue=imaging", "--report", report, "-Dskytile.yarn.staging-dir=/coded/staging"),
            SITE,
            ONE_CORE,
            QUICK);
    Container executor =
        Container.await(testbed, job, c -> c.log().contains("Finished task") && !c.isMaster())
            .pause();
    assertThat(testbed.list(output)).doesNotContain(JOBS.get(command).get(2));
    testbed.hdfs().createSnapshot(onHdfs("/coded"), command);

    // The job goes on for a while with no active daemon.
    List<String> daemons =
        List.of("dfs.namenode.rpc-address.testbed.nn", "yarn.resourcemanager.admin.address.rm");
    for (String daemon : daemons) {
      change(daemon + active, false);
    }
    executor.resume();
    Thread.sleep(3000);
    active = 3 - active;
    for (String daemon : daemons) {
      change(daemon + active, true);
    }

    job.succeed();
    assertLocalResult(command, "hdfs://testbed/coded", output);
    JsonNode figures = Survey.report(report);
    assertThat(figures.get("attempts").asInt()).isEqualTo(1);
    assertThat(Survey.executorHosts(figures)).hasSize(1).isSubsetOf("node1", "node2");
    assertThat(figures.get("remoteBytesRead").asLong()).isPositive();
    assertThat(
            testbed
                .hdfs()
                .getFileStatus(onHdfs(output + "/" + JOBS.get(command).get(2)))
                .isErasureCoded())
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"extract", "filter", "coadd"})
  void aKilledRunIsResumedInAnErasureCodedFolder(String command) throws Exception {
    String output = "/coded/killed-" + command;
    List<String> line = line(command, "/coded", output);
    Command run = testbed.embedded(line, "--threads=1", "--resume");
    Command.await(
        "unfinished output",
        () -> {
          assertThat(run.process().isAlive()).as(run.err()).isTrue();
          return Optional.of(output).filter(DemandingSiteIT::holdsWork);
        });
    run.process().destroyForcibly();
    run.endWith(128 + 9);

    testbed.embedded(line, "--resume").succeed();

    assertLocalResult(command, "hdfs://testbed/coded", output);
  }

  @Test
  void anEncryptionZoneBehindAMountTableInTheDefaultQueue() throws Exception {
    testbed.hdfs().mkdirs(onHdfs("/zone"));
    testbed.hdfs().createEncryptionZone(onHdfs("/zone"), "testbed");
    testbed.write("/zone/mosaic.fits", Survey.mosaic());
    Path report = folder.resolve("zone.json");

    testbed
        .yarnJar(
            line("filter", "/view", "/view/out"),
            List.of("--report", report, "--max-executors=1"),
            testbed.mountedAsView("zone"),
            QUICK)
        .succeed();

    assertLocalResult("filter", "viewfs://site/view", "/zone/out");
    assertThat(testbed.hdfs().getFileStatus(onHdfs("/zone/out/f.fits")).isEncrypted()).isTrue();
    assertThat(Survey.executorHosts(Survey.report(report))).containsExactly("node3");
  }

  private static void store(String name, byte[] bytes) throws IOException {
    Files.write(folder.resolve("local/" + name), bytes);
    testbed.write("/coded/" + name, bytes);
  }

  private static List<String> line(String command, String inputs, String outputs) {
    List<String> job = JOBS.get(command);
    return Stream.concat(
            Stream.of(job.get(0).split(" ")),
            Stream.of(inputs + "/" + job.get(1), "-o", outputs + "/" + job.get(2)))
        .toList();
  }

  /** A catalogue names its inputs' folder. */
  private static void assertLocalResult(String command, String inputs, String outputs)
      throws IOException {
    String name = JOBS.get(command).get(2);
    String local = Files.readString(folder.resolve("local/" + name), ISO_8859_1);
    String expected = name.endsWith(".csv") ? local.replace(folder + "/local", inputs) : local;
    assertThat(Survey.withoutHistory(testbed.read(outputs + "/" + name)))
        .hasSizeGreaterThan(10_000)
        .isEqualTo(Survey.withoutHistory(expected.getBytes(ISO_8859_1)));
  }

  /** Whether more has been written there than a lock and the start of a ledger. */
  private static boolean holdsWork(String output) {
    try {
      return testbed.hdfs().getContentSummary(onHdfs(output)).getLength() > 5000;
    } catch (IOException notThereYet) {
      return false;
    }
  }

  private static void change(String addressKey, boolean toActive) throws IOException {
    StateChangeRequestInfo byHand = new StateChangeRequestInfo(RequestSource.REQUEST_BY_USER);
    try (var daemon =
        new HAServiceProtocolClientSideTranslatorPB(
            NetUtils.createSocketAddr(testbed.conf().get(addressKey)), testbed.conf())) {
      if (toActive) {
        daemon.transitionToActive(byHand);
      } else {
        daemon.transitionToStandby(byHand);
      }
    }
  }

  private static org.apache.hadoop.fs.Path onHdfs(String path) {
    return new org.apache.hadoop.fs.Path(path);
  }
}
