package io.skytile.yarn.internal;

import static io.skytile.yarn.internal.PlacementTest.join;
import static io.skytile.yarn.internal.PlacementTest.on;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class ExecutorPlanTest {
  private static final long MB = 1 << 20;
  private static final Size NODE = new Size(16_384, 8);
  private static final List<Footprint> MANY = join(on(40, "a"), on(40, "b"), on(40, "c"));

  @Test
  void sizesTheContainerFromHeapAndOffHeap() throws Exception {
    ExecutorPlan plan = plan(new Workload(MANY, 1, 512 * MB, 100 * MB), Map.of(), 1);

    assertThat(plan.heapMb()).isEqualTo(384 + 4 * 768);
    assertThat(plan.container()).isEqualTo(new Size(4608, 4)); // + 384 + 400, in steps of 512
  }

  @Test
  void aSmallJobGetsASmallExecutorOnEachHost() throws Exception {
    ExecutorPlan plan = plan(light(join(on(1, "a"), on(1, "b"), on(1, "c"))), Map.of(), 1);

    assertThat(plan.count()).isEqualTo(3);
    assertThat(plan.container().cores()).isEqualTo(1);
  }

  @Test
  void asksForNoMoreThanTheUserAndTheQueueAllow() throws Exception {
    assertThat(plan(light(MANY), Map.of(), 1).count()).isEqualTo(5);
    assertThat(plan(light(MANY), Map.of(), 0.5).count()).isEqualTo(2);
    assertThat(plan(light(MANY), Map.of(Setting.MAX_EXECUTORS, "3"), 1).limit()).isEqualTo(3);

    Settings none = new Settings(Map.of(), Map.of());
    ExecutorPlan plan = ExecutorPlan.of(light(MANY), none, cluster(1), OptionalInt.of(7));
    assertThat(plan.limit() * plan.container().cores()).isEqualTo(6);
  }

  @Test
  void theNodesOfTodayDoNotBoundLaterGrowth() throws Exception {
    ExecutorPlan plan = plan(light(MANY), Map.of(), 1);

    assertThat(plan.count()).isEqualTo(5);
    assertThat(plan.countFor(120)).isEqualTo(30);
    assertThat(plan.countFor(12_000)).isEqualTo(64);
  }

  @Test
  void takesFewerCoresWhenTasksAreLarge() throws Exception {
    assertThat(plan(new Workload(MANY, 1, 4096 * MB, 0), Map.of(), 1).container().cores())
        .isEqualTo(2);
  }

  @Test
  void refusesWhatYarnWouldNeverGrant() {
    assertThatThrownBy(() -> plan(light(MANY), Map.of(Setting.EXECUTOR_CORES, "9"), 1))
        .hasMessageContaining(
            "9 cores, but the cluster's largest container has 16384 MB and 8 cores");
    assertThatThrownBy(() -> plan(light(MANY), Map.of(Setting.MASTER_MEMORY, "16g"), 1))
        .hasMessageContaining("Lower --master-memory");
  }

  private static Workload light(List<Footprint> splits) {
    return new Workload(splits, 1, MB, 0);
  }

  private static ExecutorPlan plan(Workload workload, Map<Setting, String> values, double share)
      throws ClusterException {
    return ExecutorPlan.of(
        workload, new Settings(values, Map.of()), cluster(share), OptionalInt.empty());
  }

  private static Cluster cluster(double share) {
    Cluster.Node node = new Cluster.Node("/rack", NODE);
    return new Cluster(Map.of("a", node, "b", node, "c", node), NODE, 512, share);
  }
}
