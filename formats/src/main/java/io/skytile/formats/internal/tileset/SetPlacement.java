package io.skytile.formats.internal.tileset;

import io.skytile.formats.internal.tileset.Cluster.Location;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.tiling.internal.placement.ShardPlacement;
import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/**
 * Where a set's shards lie now. The manifest names no hosts: the balancer and failures move blocks,
 * and a set may be copied to another cluster. All that counts is that equal shards lie together.
 */
public record SetPlacement(Manifest manifest, Map<String, Location> locations) {
  public static SetPlacement of(Cluster cluster, Path folder, Manifest manifest)
      throws IOException {
    return new SetPlacement(manifest, cluster.locate(folder, manifest.pieces()));
  }

  /** The replication that most files have. */
  public int replicas() {
    return locations.values().stream()
        .collect(Collectors.groupingBy(Location::replicas, TreeMap::new, Collectors.counting()))
        .descendingMap()
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(1);
  }

  private IntStream shards() {
    return IntStream.range(0, manifest.grid() == null ? 0 : manifest.grid().cores().size());
  }

  private List<Location> copies(int shard) {
    return manifest.images().stream()
        .map(image -> locations.get(image.shards().get(shard).file()))
        .filter(Objects::nonNull)
        .toList();
  }

  /** The nodes that each shard belongs on; further replicas are chosen from the candidates. */
  public List<List<Node>> targets(List<Node> candidates) {
    List<List<Set<Node>>> present = new ArrayList<>();
    for (int shard : shards().toArray()) {
      present.add(
          copies(shard).stream().filter(c -> c.blocks() == 1).map(Location::nodes).toList());
    }
    return ShardPlacement.choose(present, candidates, replicas());
  }

  /** The shards whose copies lie apart, or in several blocks. */
  public List<Integer> drifted() {
    return shards()
        .filter(
            shard ->
                copies(shard).stream().anyMatch(copy -> copy.blocks() > 1)
                    || copies(shard).stream().map(Location::nodes).distinct().count() > 1)
        .boxed()
        .toList();
  }

  /** The images whose copy of a shard is not one block on exactly these nodes. */
  public List<Image> strays(int shard, List<Node> target) {
    Set<Node> nodes = Set.copyOf(target);
    return manifest.images().stream()
        .filter(
            image -> {
              Location copy = locations.get(image.shards().get(shard).file());
              return copy != null && (copy.blocks() > 1 || !copy.nodes().equals(nodes));
            })
        .toList();
  }

  /** How many replicas of the set's files each host holds. */
  public Map<String, Long> replicasByHost() {
    return manifest.pieces().stream()
        .map(piece -> locations.get(piece.file()))
        .filter(Objects::nonNull)
        .flatMap(location -> location.nodes().stream())
        .collect(Collectors.groupingBy(Node::host, TreeMap::new, Collectors.counting()));
  }
}
