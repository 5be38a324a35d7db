package io.skytile.benchmarks.scale;

import io.skytile.benchmarks.harness.Timing;
import io.skytile.benchmarks.scale.Simulation.Policy;
import io.skytile.benchmarks.scale.Simulation.Result;
import io.skytile.benchmarks.scale.Simulation.Trouble;
import io.skytile.tiling.internal.placement.ShardPlacement;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Prints the tables of docs/performance/scale.md. An argument limits the number of nodes. */
public final class Main {
  private static final Trouble TROUBLE = new Trouble(0.3, 0.02);
  private static final int CUBE_BANDS = 200;
  private static final int FEWEST_EXECUTORS = 3;

  private record Case(int nodes, Archive archive) {}

  private static final List<Case> CASES =
      List.of(
          new Case(10, Archive.frames(1_000)),
          new Case(120, Archive.frames(10_000)),
          new Case(1_000, Archive.frames(100_000)),
          new Case(10, Archive.image(10, 1)),
          new Case(120, Archive.image(100, 1)),
          new Case(4_000, Archive.image(1_000, 1)),
          new Case(4_000, Archive.image(1_000, CUBE_BANDS)),
          new Case(4_000, Archive.frames(1_000_000)));

  private Main() {}

  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    int mostNodes = args.length == 0 ? Integer.MAX_VALUE : Integer.parseInt(args[0]);
    warmUp();
    System.out.println(
        """
        Simulated clusters.

        | nodes | input | splits | planning | driver's heap | NameNode calls | placing shards |
        |--:|---|--:|--:|--:|--:|--:|\
        """);
    StringBuilder jobs =
        new StringBuilder(
            """

            | nodes | input | executors | cluster | local share | imbalance | job, s | allocator |
            |--:|---|--:|---|--:|--:|--:|--:|
            """);
    for (Case each : CASES) {
      if (each.nodes() <= mostNodes) {
        measure(each, jobs);
      }
    }
    System.out.print(jobs);
  }

  private static void warmUp() throws IOException {
    Topology topology = new Topology(120);
    for (Archive archive : List.of(Archive.image(100, 1), Archive.frames(50_000))) {
      Planning planning = Planning.of(topology, archive);
      new Simulation(topology, planning.splits(), topology.nodes(), TROUBLE).run(Policy.ON_BLOCKS);
    }
  }

  private static void measure(Case each, StringBuilder jobs) throws Exception {
    Topology topology = new Topology(each.nodes());
    Planning planning = Planning.of(topology, each.archive());
    String label = "| %,d | %s |".formatted(each.nodes(), each.archive().name());
    System.out.printf(
        "%s %,d | %.2f s | %.1f MB | %,d | %.2f s |%n",
        label,
        planning.splits().size(),
        planning.seconds(),
        planning.heapBytes() / 1e6,
        planning.nameNodeCalls(),
        secondsToPlaceShards(topology, planning.splits().size()));
    int few = Math.max(FEWEST_EXECUTORS, each.nodes() / 10);
    for (int executors : List.of(few, each.nodes())) {
      for (Trouble trouble : List.of(Trouble.NONE, TROUBLE)) {
        Simulation job = new Simulation(topology, planning.splits(), executors, trouble);
        jobs.append(label + row(trouble, job.run(Policy.ON_BLOCKS), job.run(Policy.BLIND)));
      }
    }
  }

  /** Ours, with the blind policy's figure in brackets. */
  private static String row(Trouble trouble, Result ours, Result blind) {
    return " %,d | %s | %.0f%% (%.0f%%) | %.2f (%.2f) | %.0f (%.0f) | %.2f s |%n"
        .formatted(
            ours.executors(),
            trouble.equals(Trouble.NONE) ? "free" : "busy, " + ours.executorsLost() + " lost",
            100 * ours.localShare(),
            100 * blind.localShare(),
            ours.imbalance(),
            blind.imbalance(),
            ours.seconds(),
            blind.seconds(),
            ours.allocatorSeconds());
  }

  /** What ingest would take to choose the nodes of as many shards. */
  private static double secondsToPlaceShards(Topology topology, int shards) throws Exception {
    List<ShardPlacement.Node> nodes =
        IntStream.range(0, topology.nodes())
            .mapToObj(
                node ->
                    new ShardPlacement.Node(
                        Topology.host(node), Topology.host(node), "/" + topology.rackOf(node)))
            .toList();
    return Timing.seconds(
        () ->
            ShardPlacement.choose(
                Collections.nCopies(shards, List.of()), nodes, Topology.REPLICAS));
  }
}
