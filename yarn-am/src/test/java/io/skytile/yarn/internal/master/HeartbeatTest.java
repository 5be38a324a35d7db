package io.skytile.yarn.internal.master;

import static io.skytile.yarn.internal.Sites.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Sites;
import io.skytile.yarn.internal.Size;
import io.skytile.yarn.internal.Staging;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.client.api.impl.NMClientImpl;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class HeartbeatTest {
  @TempDir Path folder;
  private final FakeResourceManager yarn = new FakeResourceManager();
  private final FakeDriver spark = new FakeDriver();
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private volatile double progress;
  private Staging staging;
  private Journal.Writer journal;
  private Heartbeat heartbeat;

  private void start(boolean stopsItself) throws IOException {
    staging = Sites.staging(folder);
    journal = new Journal.Writer(staging, 1);
    heartbeat = new Heartbeat(yarn, staging, journal, () -> progress, failure::complete);
    Settings settings = new Settings(Map.of(Setting.LOCALITY_WAIT, "10m"), Map.of());
    ExecutorPlan plan = new ExecutorPlan(1, 1, 1024, new Size(1408, 1));
    NMClientImpl nodes =
        new NMClientImpl() {
          @Override
          public Map<String, ByteBuffer> startContainer(
              Container container, ContainerLaunchContext launch) {
            return Map.of();
          }
        };
    YarnContainers containers =
        new YarnContainers(
            yarn, nodes, Sites.local(), settings, plan.container(), (executor, host) -> null);
    Allocator.Setup setup =
        new Allocator.Setup(
            List.of(new Footprint(1, Map.of("a", 1L))), plan, settings, Map.of("a", 1));
    heartbeat.allocate(new Allocator(setup, containers, note -> {}), containers, stopsItself);
    heartbeat.driverStarted(spark);
    heartbeat.start();
  }

  /** Until a whole beat has begun and ended. */
  private void awaitBeat() throws Exception {
    for (int i = 0; i < 2; i++) {
      progress += 0.125;
      await("a beat", () -> yarn.progress == progress);
    }
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (!failure.isDone()) {
      heartbeat.stop();
    }
    journal.close();
  }

  @Test
  void tellsTheClientOnceThatTasksHaveStarted() throws Exception {
    start(false);
    Journal.Reader client = new Journal.Reader(staging, 1);
    awaitBeat();
    assertThat(client.readNew()).isEmpty();

    spark.tasks = 5;
    yarn.grant();
    awaitBeat();

    assertThat(client.readNew()).containsExactly(new Journal.Entry(Journal.Kind.STARTED, ""));
    assertThat(heartbeat.fleet().executors()).singleElement().matches(one -> one.tasks() == 5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStopRequestCancelsAJobUnlessItStopsItself(boolean stopsItself) throws Exception {
    start(stopsItself);
    Files.createFile(folder.resolve("stop"));
    awaitBeat();

    assertThat(heartbeat.stopRequested()).isTrue();
    assertThat(spark.cancelled).isEqualTo(!stopsItself);
  }

  @Test
  void executorsThatLeaveWithTheDriverAreNotReplaced() throws Exception {
    start(false);
    ContainerId container = yarn.grant();
    await("the executor", () -> !heartbeat.fleet().executors().isEmpty());

    spark.stopped = true;
    yarn.end(container, 1, "");
    awaitBeat();

    assertThat(yarn.open).isEmpty();
    assertThat(heartbeat.lastFailure()).isEmpty();
  }

  @Test
  void givesUpWhenYarnHasGivenUpTheAttempt() throws Exception {
    yarn.refusal = new YarnException("no such attempt");
    start(false);

    assertThat(failure.get()).isSameAs(yarn.refusal);
  }
}
