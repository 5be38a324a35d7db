package io.skytile.yarn.internal.master;

import static io.skytile.yarn.internal.Sites.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Sites;
import io.skytile.yarn.internal.Size;
import io.skytile.yarn.internal.Submission;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.client.api.impl.NMClientImpl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job whose one split lies on node b. */
class MasterTest {
  private static final Cluster CLUSTER =
      new Cluster(
          Map.of("b", new Cluster.Node("/rack", new Size(8192, 4))), new Size(8192, 4), 128, 1);

  @TempDir Path folder;
  private final FakeResourceManager yarn = new FakeResourceManager();
  private final List<String> launched = new CopyOnWriteArrayList<>();
  private volatile IOException nodeFailure;
  private Master master;

  private final class Nodes extends NMClientImpl {
    @Override
    public Map<String, ByteBuffer> startContainer(
        Container container, ContainerLaunchContext launch) throws IOException {
      if (nodeFailure != null) {
        throw nodeFailure;
      }
      launched.add(container.getNodeId().getHost() + " " + launch.getCommands().get(0));
      return Map.of();
    }
  }

  private Path staging() {
    return folder.resolve("staging");
  }

  private void start(int attempt, boolean detached) throws IOException {
    Settings settings = new Settings(Map.of(Setting.LOCALITY_WAIT, "10m"), Map.of());
    master =
        new Master(
            new Submission(List.of(), settings, CLUSTER, staging().toString(), Map.of(), detached),
            Sites.local(),
            "127.0.0.1",
            ApplicationAttemptId.newInstance(FakeResourceManager.ID, attempt),
            yarn,
            new Nodes());
    master.register();
  }

  private void askForAnExecutor() throws IOException {
    start(1, false);
    Workload work = new Workload(List.of(new Footprint(100, Map.of("b", 100L))), 1, 1 << 20, 0);
    master.requestExecutors(work, OptionalInt.empty(), "an.Executor");
  }

  @AfterEach
  void finish() throws Exception {
    if (yarn.result == null) {
      master.finish(0, true, "");
    }
  }

  private String fetch(String name) throws IOException {
    try (InputStream in = URI.create(yarn.page + name).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Test
  void startsAnExecutorOnTheHostOfTheDataAndShowsIt() throws Exception {
    askForAnExecutor();
    master.show("skytile extract", () -> new JobStatus(0.25, 4, 3, 900, 0, List.of()));
    assertThat(yarn.open).singleElement().matches(request -> !request.getRelaxLocality());

    yarn.grant();
    await("the launch", () -> !launched.isEmpty() && !master.fleet().executors().isEmpty());

    assertThat(launched).singleElement().asString().startsWith("b ").contains("'an.Executor'");
    assertThat(yarn.open).isEmpty();
    await("progress", () -> yarn.progress == 0.25f);
    assertThat(fetch("")).contains("skytile extract", "<td>starting</td>");
    assertThat(fetch("metrics"))
        .contains("skytile_executors_starting{application=\"application_7_0001\"} 1\n");
    assertThat(new Journal.Reader(master.staging(), 1).readNew().get(0).text())
        .isEqualTo("Asking for 1 executor of 1408 MB and 1 core");
  }

  @Test
  void givesBackAContainerThatCannotStartAndAsksAgain() throws Exception {
    nodeFailure = new IOException("the node is down");
    askForAnExecutor();

    ContainerId container = yarn.grant();

    await("another request", () -> yarn.released.contains(container) && yarn.open.size() == 1);
    assertThat(master.explain(new IOException("ExecutorLostFailure")).orElseThrow())
        .contains("the node is down");
  }

  @Test
  void explainsALackOfMemoryByWhoseItWas() throws Exception {
    askForAnExecutor();
    ContainerId container = yarn.grant();
    yarn.end(container, ContainerExitStatus.KILLED_EXCEEDED_PMEM, "");
    Exception lost = new IOException("stage failure: ExecutorLostFailure");
    await("the loss", () -> master.explain(lost).isPresent());

    assertThat(master.explain(lost).orElseThrow()).contains("--executor-overhead");
    assertThat(master.explain(new IOException("stage failure", new OutOfMemoryError())).get())
        .contains("--executor-memory");
    assertThat(master.explain(new OutOfMemoryError()).get()).contains("--master-memory");
    assertThat(master.explain(new IOException("a bad file"))).isEmpty();
  }

  @Test
  void leavesAWaitingClientItsJournalAndNoKeytab() throws Exception {
    start(1, false);
    Path keytab = Files.createFile(staging().resolve(Submission.KEYTAB));

    master.finish(1, false, "Exit code 1.");

    assertThat(yarn.result).isEqualTo("FAILED: Exit code 1.");
    assertThat(keytab).doesNotExist();
    assertThat(new Journal.Reader(master.staging(), 1).readNew())
        .containsExactly(new Journal.Entry(Journal.Kind.EXIT_CODE, "1"));
  }

  @Test
  void clearsUpAfterADetachedClient() throws Exception {
    start(1, true);
    assertThat(master.earlierExitCode()).isEmpty();

    master.finish(3, true, "Exit code 3.");

    assertThat(yarn.result).isEqualTo("SUCCEEDED: Exit code 3.");
    assertThat(yarn.progress).isEqualTo(1);
    assertThat(staging()).doesNotExist();
  }

  @Test
  void knowsThatAnEarlierAttemptHadEndedTheJob() throws Exception {
    try (Journal.Writer first = new Journal.Writer(Sites.staging(staging()), 1)) {
      first.add(Journal.Kind.OUT, "7");
      first.add(Journal.Kind.EXIT_CODE, "3");
    }
    start(2, false);

    assertThat(master.earlierExitCode()).hasValue(3);
  }

  @Test
  void answersAStopRequestAndLeavesTheKillToTheClient() throws Exception {
    start(1, false);
    Path request = Files.createFile(staging().resolve("stop"));
    await("the request to be seen", master::stopRequested);
    assertThat(master.explain(new IOException("cancelled")))
        .contains("application_7_0001 was killed.");

    FutureTask<Object> ending =
        new FutureTask<>(
            () -> {
              master.finish(1, false, "");
              return master;
            });
    new Thread(ending).start();
    await("the answer", () -> !Files.exists(request));

    assertThat(yarn.result).isNull();
    assertThat(ending.cancel(true)).isTrue();
    yarn.result = "killed by the client";
  }
}
