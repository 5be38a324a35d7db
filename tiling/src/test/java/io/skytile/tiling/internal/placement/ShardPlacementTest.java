package io.skytile.tiling.internal.placement;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ShardPlacementTest {
  private static List<Node> cluster(int racks, int nodesPerRack) {
    return IntStream.range(0, racks * nodesPerRack)
        .mapToObj(i -> new Node("node" + i, "10.0.0." + i + ":9866", "/rack" + i / nodesPerRack))
        .toList();
  }

  @Property(tries = 300, seed = "5")
  void shardsSpreadOverNodesAndReplicasOverRacks(
      @ForAll @IntRange(min = 1, max = 4) int racks,
      @ForAll @IntRange(min = 1, max = 6) int nodesPerRack,
      @ForAll @IntRange(min = 1, max = 3) int replicas,
      @ForAll @IntRange(min = 1, max = 90) int shards) {
    List<Node> nodes = cluster(racks, nodesPerRack);

    List<List<Node>> placed =
        ShardPlacement.choose(Collections.nCopies(shards, List.of()), nodes, replicas);

    for (List<Node> shard : placed) {
      assertThat(shard).doesNotHaveDuplicates().hasSize(Math.min(replicas, nodes.size()));
      assertThat(shard.stream().map(Node::rack).distinct().count())
          .isGreaterThanOrEqualTo(Math.min(2, Math.min(racks, replicas)));
    }
    List<Node> all = placed.stream().flatMap(List::stream).toList();
    List<Integer> loads = nodes.stream().map(node -> Collections.frequency(all, node)).toList();
    // With several racks, keeping a shard's replicas apart may cost one step of evenness.
    assertThat(Collections.max(loads) - Collections.min(loads))
        .isLessThanOrEqualTo(racks == 1 || replicas == 1 ? 1 : 2);
  }

  @Test
  void aShardStaysWithMostOfItsCopiesAndATieGoesToTheEmptierNode() {
    List<Node> nodes = cluster(1, 3);
    Set<Node> a = Set.of(nodes.get(0));
    Set<Node> b = Set.of(nodes.get(1));

    List<List<Node>> placed =
        ShardPlacement.choose(List.of(List.of(a, b), List.of(b, a, a), List.of()), nodes, 1);

    assertThat(placed)
        .containsExactly(List.of(nodes.get(1)), List.of(nodes.get(0)), List.of(nodes.get(2)));
  }
}
