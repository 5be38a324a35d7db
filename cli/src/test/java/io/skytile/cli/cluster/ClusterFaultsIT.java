package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.Survey.NODES;
import static io.skytile.cli.cluster.Survey.PATIENT;
import static io.skytile.cli.cluster.Survey.QUICK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Jobs whose executors, master and DataNodes are taken away. Replication is 2. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterFaultsIT {
  @TempDir static Path folder;
  private static Testbed testbed;
  private static YarnClient yarn;
  private static byte[] undisturbed;

  @BeforeAll
  static void start() throws Exception {
    testbed = Testbed.start(folder.resolve("testbed"), "--replication", "2");
    yarn = YarnClient.createYarnClient();
    yarn.init(testbed.conf());
    yarn.start();
    for (int i = 0; i < 24; i++) {
      testbed.put(
          "/sky/f" + i + ".fits", Survey.frame(i), NODES.get(i % 3), NODES.get((i + 1) % 3));
    }
    testbed.put("/sky/mosaic.fits", Survey.mosaic(), "node1", "node2");
    testbed.embedded("extract", "/sky", "-o", "/undisturbed.csv").succeed();
    undisturbed = testbed.read("/undisturbed.csv");
  }

  @AfterAll
  static void stop() throws Exception {
    yarn.stop();
    testbed.close();
  }

  @Test
  void aKilledExecutorIsReplaced() throws Exception {
    Command job = extract("executor", "--max-executors=1");
    Container.await(testbed, job, Container::hasStartedTasks).kill();

    JsonNode report = finish(job, "executor");
    assertThat(job.err()).contains("Executor 1 on ", "was killed (signal 9)");
    assertThat(report.at("/executors/1/tasks").asLong()).isPositive();
  }

  @Test
  void aKilledMasterStartsAgain() throws Exception {
    Command job = extract("master", "--max-executors=1");
    Container.await(testbed, job, Container::hasStartedTasks).pause();
    Container.await(testbed, job, Container::isMaster).kill();

    assertThat(finish(job, "master").get("attempts").asInt()).isEqualTo(2);
    assertThat(job.err()).contains("The master was lost");
  }

  @Test
  @Tag("long")
  void anIdleExecutorIsGivenBack() throws Exception {
    Command job = extract("idle", "--max-executors=2", "-Dskytile.yarn.idle-timeout=2s");
    Container busy = Container.await(testbed, job, Container::hasStartedTasks).pause();
    String url = job.awaitError("http://\\S+");
    Command.await(
        "the other executor's end",
        () -> Optional.of(Survey.fetch(url)).filter(page -> page.contains("given back")));
    Command.await("its container's end", () -> Optional.of(containers(job)).filter(n -> n == 2));
    busy.resume();

    finish(job, "idle");
  }

  /** Of 18 cores, "imaging" may borrow up to 13, and "default" is owed 10. */
  @Test
  @Tag("long")
  void twoQueuesKeepTheirLimitsAndPreemptionIsNoFailure() throws Exception {
    List<String> large = List.of("--executor-cores=5", "-Dspark.task.maxFailures=1");
    Command borrower = extract("borrower", large, "--queue=imaging", "--max-executors=3");
    List<Container> paused = new ArrayList<>();
    paused.add(Container.await(testbed, borrower, Container::hasStartedTasks).pause());
    paused.add(Container.await(testbed, borrower, c -> isNewWorker(c, paused)).pause());
    assertThat(containers(borrower)).isEqualTo(3);
    assertThat(cores(borrower)).isEqualTo(11);

    Command owner = extract("owner", large, "--queue=default", "--max-executors=2");
    paused.add(Container.await(testbed, owner, Container::hasStartedTasks).pause());
    Command.await(
        "preemption",
        () -> {
          assertThat(cores(borrower)).isLessThanOrEqualTo(13);
          assertThat(containers(owner)).isLessThanOrEqualTo(3);
          return Optional.of(borrower.err()).filter(text -> text.contains("was preempted"));
        });
    for (Command job : List.of(borrower, owner)) {
      assertThat(application(job.applicationId()).getYarnApplicationState())
          .isEqualTo(YarnApplicationState.RUNNING);
    }
    for (Container executor : paused) {
      executor.resume();
    }

    finish(owner, "owner");
    finish(borrower, "borrower");
  }

  @Test
  @Tag("long")
  void aMemoryKillIsExplainedAndCtrlCKillsTheApplication() throws Exception {
    Command job =
        testbed.yarnJar(
            List.of("extract", "/sky", "-o", "/stopped/c.csv", "--max-executors=1"),
            List.of("--executor-memory=512m", "--executor-overhead=0", Survey.QUICK_MASTER),
            "-Dskytile.yarn.executor-java-options=-Xms512m -XX:+AlwaysPreTouch");
    job.awaitError("was killed by YARN for using more memory .* Raise --executor-overhead");
    Command.await(
        "unfinished output", () -> Optional.of(testbed.list("/stopped")).filter(l -> !l.isEmpty()));
    // The same hook serves SIGINT, which a process started in the background may ignore.
    Container.signal(job.process(), "TERM");

    assertThat(job.exitCode()).isNotZero();
    assertThat(application(job.applicationId()).getYarnApplicationState())
        .isEqualTo(YarnApplicationState.KILLED);
    assertThat(testbed.list("/stopped")).isEmpty();
    assertThat(testbed.list(".skytile/staging")).isEmpty();
  }

  @Test
  @Tag("long")
  void aDetachedJobCanBeAskedAboutAndKilled() throws Exception {
    String killed = detach("/killed/c.csv");
    Command.await(
            "a working executor",
            () ->
                Container.of(testbed, killed).stream().filter(Container::hasStartedTasks).findAny())
        .pause();
    assertThat(testbed.list("/killed")).isNotEmpty();
    assertThat(testbed.yarnJar("kill", killed).succeed().out()).contains("Killed " + killed);
    assertThat(application(killed).getYarnApplicationState())
        .isEqualTo(YarnApplicationState.KILLED);

    assertThat(testbed.list("/killed")).isEmpty();

    String id = detach("/detached.csv");
    Command.await("its end", () -> Optional.of(application(id)).filter(a -> a.getFinishTime() > 0));
    assertThat(testbed.yarnJar("status", id).succeed().out())
        .contains("SUCCEEDED", "100%", "Exit code 0");
    assertThat(testbed.read("/detached.csv")).isEqualTo(undisturbed);
    assertThat(testbed.list(".skytile/staging")).isEmpty();
  }

  @Test
  @Tag("long")
  void aMasterThatCannotStartSaysWhy() throws Exception {
    Command job = extract("nojava", "--java-home=/opt/no such $java");

    assertThat(job.endWith(1).err()).contains("The nodes have no /opt/no such $java/bin/java");
    assertThat(testbed.list(".skytile/staging")).isEmpty();
  }

  @Test
  @Tag("long")
  @Order(Integer.MAX_VALUE)
  void aStoppedDataNodeChangesNothing() throws Exception {
    Command job = extract("datanode", "--max-executors=1");
    Container executor = Container.await(testbed, job, Container::hasStartedTasks).pause();
    DatanodeInfo own = testbed.dataNode(executor.node());
    testbed.bin("hdfs", "dfsadmin", "-shutdownDatanode", own.getIpcAddr(false)).succeed();
    Path log = testbed.folder().resolve("logs/daemons.log");
    Command.await(
        "the DataNode's end",
        () -> Optional.of(Files.readString(log)).filter(l -> l.contains("Shutdown complete")));
    executor.resume();

    JsonNode report = finish(job, "datanode");
    assertThat(report.get("remoteBytesRead").asLong())
        .isGreaterThan(report.get("bytesRead").asLong() / 2);
  }

  private static Command extract(String name, Object... options) throws Exception {
    List<Object> words = new ArrayList<>(List.of("extract", "/sky", "-o", "/" + name + "/c.csv"));
    words.addAll(List.of("--report", folder.resolve(name + ".json"), QUICK, PATIENT.get(1)));
    words.addAll(List.of(options));
    return testbed.yarnJar(words.toArray());
  }

  /** Checks that the catalogue is the undisturbed one, with only a finished ledger beside it. */
  private static JsonNode finish(Command job, String name) throws Exception {
    job.succeed();
    assertThat(testbed.read("/" + name + "/c.csv"))
        .hasSizeGreaterThan(10_000)
        .isEqualTo(undisturbed);
    assertThat(testbed.list("/" + name)).containsExactly(".c.csv.ledger", "c.csv");
    assertThat(testbed.list("/" + name + "/.c.csv.ledger"))
        .singleElement()
        .asString()
        .endsWith(".jsonl");
    return Survey.report(folder.resolve(name + ".json"));
  }

  private static String detach(String output) throws Exception {
    return testbed
        .yarnJar("extract", "/sky", "-o", output, "--detach", "--max-executors=1", QUICK)
        .succeed()
        .out()
        .strip();
  }

  private static boolean isNewWorker(Container container, List<Container> known) {
    return container.hasStartedTasks() && !known.contains(container);
  }

  private static ApplicationReport application(String id) throws Exception {
    return yarn.getApplicationReport(ApplicationId.fromString(id));
  }

  private static int containers(Command job) throws Exception {
    return application(job.applicationId())
        .getApplicationResourceUsageReport()
        .getNumUsedContainers();
  }

  private static int cores(Command job) throws Exception {
    return application(job.applicationId())
        .getApplicationResourceUsageReport()
        .getUsedResources()
        .getVirtualCores();
  }
}
