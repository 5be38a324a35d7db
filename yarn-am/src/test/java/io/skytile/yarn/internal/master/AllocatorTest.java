package io.skytile.yarn.internal.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Size;
import io.skytile.yarn.internal.master.Containers.Exit;
import io.skytile.yarn.internal.master.Containers.Grant;
import io.skytile.yarn.internal.master.Containers.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two executors are wanted, on hosts a and b, of three. Container "cN" holds executor N. */
class AllocatorTest {
  private final Yarn yarn = new Yarn();
  private final FakeDriver spark = new FakeDriver();
  private final List<String> notes = new ArrayList<>();
  private final Settings settings = new Settings(Map.of(), Map.of());
  private final Allocator allocator =
      new Allocator(
          new Allocator.Setup(
              List.of(split("a"), split("a"), split("b"), split("b")),
              new ExecutorPlan(2, 4, 1024, new Size(1408, 2)),
              settings,
              Map.of("a", 2, "b", 2, "c", 2)),
          yarn,
          notes::add);
  private long now;
  private int granted;

  @AfterEach
  void leavesCancellingToTheHeartbeat() {
    assertThat(spark.cancelled).isFalse();
  }

  @BeforeEach
  void askForContainers() {
    pass(Duration.ZERO);
  }

  @Test
  void asksByHostThenByRackThenAnywhere() {
    Duration wait = settings.duration(Setting.LOCALITY_WAIT);
    spark.waiting = 4;
    assertThat(open()).containsExactly("a HOST", "b HOST");
    grant("a");
    pass(wait.minusMillis(1));
    assertThat(open()).containsExactly("b HOST");
    assertThat(allocator.fleet().expectedHosts()).containsOnly("a", "b");
    pass(Duration.ofMillis(1));
    assertThat(open()).containsExactly("b RACK");
    pass(wait);
    assertThat(open()).containsExactly("b ANYWHERE");
  }

  @Test
  void aLateGrantStandsInAndASurplusOneGoesBack() {
    List<Request> strict = List.copyOf(yarn.open);
    pass(Duration.ofSeconds(15));
    List<Grant> late =
        List.of(
            new Grant(strict.get(0).id(), "c1", "a"),
            new Grant(strict.get(1).id(), "c2", "b"),
            new Grant(yarn.open.get(0).id(), "c3", "c"));

    allocator.step(now, late, List.of());

    assertThat(yarn.launched).containsExactly("c1", "c2");
    assertThat(yarn.released).containsExactly("c3");
    assertThat(open()).isEmpty();
  }

  @Test
  void preemptionIsNeverAFailure() {
    startBoth();
    for (int i = 0; i < 20; i++) {
      exit(granted, ContainerExitStatus.PREEMPTED);
      assertThat(open()).containsExactly("b HOST");
      grant("b");
    }

    assertThat(spark.blamed).isEmpty();
    assertThat(yarn.avoided).isEmpty();
    assertThat(allocator.verdict()).isEmpty();
  }

  @Test
  void aNodeThatKeepsFailingIsAvoidedForAnHour() {
    startBoth();
    exit(2, 1);
    assertThat(open()).containsExactly("b HOST");
    grant("b");
    exit(3, 1);

    assertThat(spark.blamed).containsExactly("2", "3");
    assertThat(yarn.avoided).containsExactly("b");
    assertThat(open()).containsExactly("null ANYWHERE");
    pass(Duration.ofMinutes(61));
    assertThat(yarn.avoided).isEmpty();
  }

  @Test
  void memoryKillsEndTheJobWithTheRemedyAndSpareTheNode() {
    startBoth();
    for (int i = 0; i < 5; i++) {
      exit(granted, ContainerExitStatus.KILLED_EXCEEDED_PMEM);
      grant("b");
    }
    assertThat(allocator.verdict()).isEmpty();
    exit(granted, ContainerExitStatus.KILLED_EXCEEDED_PMEM);

    assertThat(allocator.verdict().orElseThrow())
        .contains(
            "6 executors failed", "more memory than its 1408 MB", "--executor-overhead (now 384");
    assertThat(yarn.avoided).isEmpty();
    assertThat(open()).isEmpty();
  }

  @Test
  void aContainerThatNeverRegistersIsReplaced() {
    grant("a");
    grant("b");
    pass(Duration.ofMinutes(20));
    allocator.driverStarted(spark, now);
    spark.active.add("1");
    spark.waiting = 1;
    pass(Duration.ofMinutes(4));
    assertThat(yarn.released).isEmpty();

    pass(Duration.ofMinutes(2));

    assertThat(yarn.released).containsExactly("c2");
    assertThat(open()).containsExactly("b HOST");
    assertThat(notes).anyMatch(note -> note.contains("did not register within 5m"));
  }

  @Test
  void anExecutorThatFallsSilentIsReplaced() {
    startBoth();
    spark.active.remove("1");
    pass(Duration.ofMillis(Allocator.SILENCE_MILLIS + 1));

    assertThat(yarn.released).containsExactly("c1");
    assertThat(open()).containsExactly("a HOST");
  }

  @Test
  void idleExecutorsGoBackButForTheLastAndReturnWithWork() {
    startBoth();
    spark.waiting = 0;
    pass(Duration.ofSeconds(59));
    assertThat(yarn.released).isEmpty();
    pass(Duration.ofSeconds(2));
    pass(Duration.ofMinutes(5));
    assertThat(yarn.released).containsExactly("c1");
    assertThat(open()).isEmpty();

    spark.waiting = 100;
    pass(Duration.ofSeconds(1));
    assertThat(open()).isEmpty();
    pass(Duration.ofMillis(Allocator.BACKLOG_MILLIS));
    assertThat(open()).hasSize(3).contains("a HOST");
  }

  @Test
  void anExecutorWithCachedStateStays() {
    startBoth();
    spark.waiting = 0;
    spark.holdingState.addAll(Set.of("1", "2"));
    pass(Duration.ofHours(2));

    assertThat(yarn.released).isEmpty();
  }

  @Test
  void aJobWithoutResourcesSaysSoAndGivesUpInTheEnd() {
    pass(Duration.ofSeconds(6));
    pass(Duration.ofSeconds(6));
    assertThat(notes).singleElement().asString().startsWith("Waiting for resources");
    assertThat(allocator.verdict()).isEmpty();

    pass(Duration.ofHours(1));

    assertThat(allocator.verdict().orElseThrow()).contains("within 1h", "--queue");
  }

  private void startBoth() {
    grant("a");
    grant("b");
    allocator.driverStarted(spark, now);
    spark.active.addAll(Set.of("1", "2"));
    spark.waiting = 1;
    pass(Duration.ZERO);
  }

  private void pass(Duration time) {
    now += time.toMillis();
    allocator.step(now, List.of(), List.of());
  }

  private void grant(String host) {
    Request request =
        yarn.open.stream().filter(r -> host.equals(r.host())).findFirst().orElseThrow();
    allocator.step(now, List.of(new Grant(request.id(), "c" + ++granted, host)), List.of());
  }

  private void exit(int executor, int status) {
    allocator.step(now, List.of(), List.of(new Exit("c" + executor, status, "")));
  }

  private List<String> open() {
    return yarn.open.stream().map(request -> request.host() + " " + request.reach()).toList();
  }

  private static Footprint split(String host) {
    return new Footprint(100, Map.of(host, 100L));
  }

  private static final class Yarn implements Containers {
    final List<Request> open = new ArrayList<>();
    final List<String> launched = new ArrayList<>();
    final List<String> released = new ArrayList<>();
    final Set<String> avoided = new HashSet<>();

    @Override
    public void request(Request request) {
      open.add(request);
    }

    @Override
    public void withdraw(Request request) {
      assertThat(open.remove(request)).isTrue();
    }

    @Override
    public void launch(String container, String executor) {
      launched.add(container);
    }

    @Override
    public void release(String container) {
      released.add(container);
    }

    @Override
    public void avoid(String host, boolean avoid) {
      assertThat(avoid ? avoided.add(host) : avoided.remove(host)).isTrue();
    }
  }
}
