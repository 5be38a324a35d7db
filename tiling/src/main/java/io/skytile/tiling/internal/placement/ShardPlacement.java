package io.skytile.tiling.internal.placement;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Chooses the nodes that hold shard i of every image: evenly over nodes, and across racks. */
public final class ShardPlacement {
  /**
   * A DataNode.
   *
   * @param address its IP address and port, since a host may run several
   */
  public record Node(String host, String address, String rack) implements Serializable {}

  private final int replicas;
  private final Map<Node, Integer> loads = new HashMap<>();
  private final Map<Node, Integer> ranks = new HashMap<>();

  /** The candidates, emptiest first, so that a choice need not look at them all. */
  private final NavigableSet<Node> byLoad =
      new TreeSet<>(
          Comparator.comparingInt(this::load)
              .thenComparingInt(node -> ranks.getOrDefault(node, 0)));

  private final Set<String> racks = new HashSet<>();

  private ShardPlacement(List<Node> nodes, int replicas) {
    this.replicas = replicas;
    for (Node node : nodes) {
      ranks.putIfAbsent(node, ranks.size());
      byLoad.add(node);
      racks.add(node.rack());
    }
  }

  /**
   * The nodes for each shard. Shards stay where most of their copies are, so that little moves.
   *
   * @param present for each shard, the nodes of each image's copy of it; none for a new set
   * @param nodes the candidates for further replicas; earlier ones win ties
   */
  public static List<List<Node>> choose(
      List<List<Set<Node>>> present, List<Node> nodes, int replicas) {
    ShardPlacement placement = new ShardPlacement(nodes, replicas);
    List<List<Set<Node>>> favourites = present.stream().map(ShardPlacement::commonest).toList();
    List<List<Node>> chosen = new ArrayList<>(Collections.nCopies(present.size(), List.of()));
    // Undisputed shards count first, so that a tie falls on the node that lacks its share.
    for (boolean undisputed : new boolean[] {true, false}) {
      for (int shard = 0; shard < present.size(); shard++) {
        if ((favourites.get(shard).size() == 1) == undisputed) {
          chosen.set(shard, placement.complete(favourites.get(shard)));
        }
      }
    }
    return chosen;
  }

  private static List<Set<Node>> commonest(List<Set<Node>> copies) {
    Map<Set<Node>, Integer> votes = new LinkedHashMap<>();
    copies.stream().filter(copy -> !copy.isEmpty()).forEach(c -> votes.merge(c, 1, Integer::sum));
    int most = votes.values().stream().max(Integer::compare).orElse(0);
    return votes.keySet().stream().filter(copy -> votes.getOrDefault(copy, 0) == most).toList();
  }

  private List<Node> complete(List<Set<Node>> favourites) {
    List<Node> chosen = new ArrayList<>();
    favourites.stream()
        .min(Comparator.comparingInt(copy -> copy.stream().mapToInt(this::load).sum()))
        .orElse(Set.of())
        .stream()
        .sorted(Comparator.comparing(Node::address))
        .limit(replicas)
        .forEach(chosen::add);
    while (chosen.size() < replicas) {
      Node next = emptiest(chosen, crowdedRacks(chosen));
      if (next == null) {
        break;
      }
      chosen.add(next);
    }
    chosen.forEach(this::addLoad);
    return List.copyOf(chosen);
  }

  /** A node of a crowded rack only if there is no other. */
  private @Nullable Node emptiest(List<Node> chosen, Set<String> crowded) {
    boolean noChoice = crowded.containsAll(racks);
    Node fallback = null;
    for (Node node : byLoad) {
      if (!chosen.contains(node)) {
        if (noChoice || !crowded.contains(node.rack())) {
          return node;
        }
        fallback = fallback == null ? node : fallback;
      }
    }
    return fallback;
  }

  /** As HDFS does: the second replica leaves the first one's rack, and no rack gets three. */
  private static Set<String> crowdedRacks(List<Node> chosen) {
    Set<String> used = new HashSet<>();
    Set<String> crowded = new HashSet<>();
    for (Node node : chosen) {
      if (!used.add(node.rack()) || chosen.size() == 1) {
        crowded.add(node.rack());
      }
    }
    return crowded;
  }

  private void addLoad(Node node) {
    boolean candidate = ranks.containsKey(node) && byLoad.remove(node);
    loads.merge(node, 1, Integer::sum);
    if (candidate) {
      byLoad.add(node);
    }
  }

  private int load(Node node) {
    return loads.getOrDefault(node, 0);
  }
}
