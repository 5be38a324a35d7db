package io.skytile.benchmarks.scale;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.master.Allocator;
import io.skytile.yarn.internal.master.Containers.Exit;
import io.skytile.yarn.internal.master.Containers.Grant;
import io.skytile.yarn.internal.spark.LocalityWait;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One job from its first request to its last task, with the product's allocator in charge. */
record Simulation(Topology topology, List<Footprint> splits, int maxExecutors, Trouble trouble) {
  private static final long TICK_MILLIS = 100;
  private static final long HEARTBEAT_MILLIS = 1000;
  private static final long TASK_HEAP_BYTES = 128 << 20;
  private static final long SEED = 1;

  /** What the allocator is told of the blocks. Either way, a free core prefers a local task. */
  enum Policy {
    ON_BLOCKS,
    BLIND
  }

  /** The shares of the nodes that other jobs fill, and that die while the job runs. */
  record Trouble(double busy, double failing) {
    static final Trouble NONE = new Trouble(0, 0);
  }

  /**
   * How the job went.
   *
   * @param imbalance the busiest executor's bytes over an even share
   * @param seconds of simulated time
   * @param allocatorSeconds of this machine's time, to size and place executors throughout
   */
  record Result(
      int executors,
      int executorsLost,
      double localShare,
      double imbalance,
      double seconds,
      double allocatorSeconds) {}

  Result run(Policy policy) throws ClusterException {
    Settings settings =
        new Settings(Map.of(Setting.MAX_EXECUTORS, Integer.toString(maxExecutors)), Map.of());
    Cluster cluster = topology.cluster();
    Workload workload = new Workload(splits, 1, TASK_HEAP_BYTES, 0);
    long start = System.nanoTime();
    ExecutorPlan plan = ExecutorPlan.of(workload, settings, cluster, OptionalInt.empty());
    long allocatorNanos = System.nanoTime() - start;

    boolean seeing = policy == Policy.ON_BLOCKS;
    int cores = plan.container().cores();
    LocalityWait wait = new LocalityWait(settings.duration(Setting.LOCALITY_WAIT).toMillis());
    SimulatedSpark spark = new SimulatedSpark(splits, topology.nodes(), cores, wait, seeing);
    int roomOnNode = Topology.NODE.holds(plan.container());
    SimulatedYarn yarn =
        new SimulatedYarn(topology, roomOnNode, new SplittableRandom(SEED), spark::launch);
    Map<String, Integer> room = new HashMap<>();
    cluster.nodes().keySet().forEach(host -> room.put(host, roomOnNode));
    Allocator allocator =
        new Allocator(
            new Allocator.Setup(seeing ? splits : List.of(), plan, settings, room),
            yarn,
            note -> {});
    long leastMillis = workload.bytes() / SimulatedSpark.BYTES_PER_MILLI / plan.count() / cores;
    Map<Integer, Long> deaths = makeTrouble(yarn, leastMillis);

    Set<String> expected = Set.of();
    int lost = 0;
    long now = 0;
    for (; !spark.isStopped(); now += TICK_MILLIS) {
      spark.advanceTo(now, expected);
      if (now % HEARTBEAT_MILLIS == 0) {
        failDueNodes(deaths, yarn, now);
        List<Exit> exits = yarn.takeExits();
        List<Grant> grants = yarn.takeGrants();
        lost += exits.size();
        start = System.nanoTime();
        allocator.step(now, grants, exits);
        expected = allocator.fleet().expectedHosts();
        allocatorNanos += System.nanoTime() - start;
        if (allocator.verdict().isPresent()) {
          throw new ClusterException(allocator.verdict().get());
        }
      }
      if (now == 0) {
        // As in the master, the first requests go out before the driver has started.
        allocator.driverStarted(spark, now);
      }
    }
    double bytes = workload.bytes();
    return new Result(
        plan.count(),
        lost,
        spark.localBytes() / bytes,
        spark.mostBytes() * plan.count() / bytes,
        now / 1e3,
        allocatorNanos / 1e9);
  }

  /** Fills the busy nodes, and returns when each failing node dies: while tasks must still run. */
  private Map<Integer, Long> makeTrouble(SimulatedYarn yarn, long leastMillis) {
    Random random = new Random(SEED);
    List<Integer> nodes = new ArrayList<>(IntStream.range(0, topology.nodes()).boxed().toList());
    Collections.shuffle(nodes, random);
    int busy = (int) Math.ceil(trouble.busy() * nodes.size());
    int failing = (int) Math.ceil(trouble.failing() * nodes.size());
    nodes.subList(0, busy).forEach(yarn::occupy);
    Map<Integer, Long> deaths = new HashMap<>();
    for (int node : nodes.subList(busy, busy + failing)) {
      deaths.put(node, SimulatedSpark.START_UP_MILLIS + random.nextLong(leastMillis + 1));
    }
    return deaths;
  }

  private static void failDueNodes(Map<Integer, Long> deaths, SimulatedYarn yarn, long now) {
    deaths.forEach(
        (node, time) -> {
          if (time <= now) {
            yarn.fail(node);
          }
        });
    deaths.values().removeIf(time -> time <= now);
  }
}
