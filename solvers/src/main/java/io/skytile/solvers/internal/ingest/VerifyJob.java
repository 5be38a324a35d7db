package io.skytile.solvers.internal.ingest;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Cluster.Location;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.SetInputs;
import io.skytile.formats.internal.tileset.SetPlacement;
import io.skytile.formats.internal.tileset.TileSet;
import io.skytile.formats.internal.write.tileset.PieceStore;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Checks a set's checksums and placement, and may move shards back together. Fails on a fault. */
public final class VerifyJob implements Job {
  private static final long TASK_HEAP_BYTES = 16 << 20;
  private static final int MAX_LISTED_HOSTS = 12;

  private final Configuration conf;
  private final TileSet set;
  private final boolean repair;
  private final Consumer<String> findings;
  private final List<Piece> pieces;
  private final List<Placed<Piece>> tasks = new ArrayList<>();

  /** Each fault goes to {@code findings} as a line; the failure that follows counts them. */
  public VerifyJob(Configuration conf, String folder, boolean repair, Consumer<String> findings)
      throws IOException {
    this.conf = conf;
    this.set = TileSet.read(Locations.resolve(folder, conf), conf);
    this.repair = repair;
    this.findings = findings;
    this.pieces = set.manifest().pieces();
    SetInputs files = new SetInputs(set, new FileTree(conf));
    for (Piece piece : pieces) {
      tasks.add(
          new Placed<>(piece, files.footprint(piece.file(), new ByteRange(0, piece.bytes()))));
    }
  }

  @Override
  public Workload workload() {
    return new Workload(tasks.stream().map(Placed::footprint).toList(), 1, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    Set<Piece> damaged = findDamaged(engine);
    String summary = set.name() + " is sound: " + Ingest.describe(set.manifest()) + ".";
    Map<String, Object> figures = new HashMap<>(Map.of("files", pieces.size(), "repaired", 0));
    int drifted = 0;
    Optional<Cluster> cluster = Cluster.of(set.folder(), conf);
    if (cluster.isPresent()) {
      SetPlacement placement = Placements.settled(cluster.get(), set.folder(), set.manifest());
      if (repair && !placement.drifted().isEmpty()) {
        int moved = repair(engine, cluster.get(), placement, damaged);
        summary = "Moved " + Listing.counted(moved, "file") + ".\n" + summary;
        figures.put("repaired", moved);
        placement = Placements.settled(cluster.get(), set.folder(), set.manifest());
      }
      drifted = reportDrift(placement);
      figures.put("replicasByHost", placement.replicasByHost());
      summary += "\n" + spread(placement.replicasByHost());
    }
    if (!damaged.isEmpty() || drifted > 0) {
      throw new IOException(verdict(damaged.size(), drifted));
    }
    return new Outcome(summary, List.of(), List.of(), figures);
  }

  private Set<Piece> findDamaged(TaskEngine engine) throws IOException {
    Path folder = set.folder();
    List<String> faults =
        engine.collect(
            tasks,
            (piece, scope) -> {
              Path file = Locations.child(folder, piece.file());
              scope.noteFile(file.toString());
              return PieceStore.damage(scope.configuration(), file, piece).orElse("");
            });
    Set<Piece> damaged = new HashSet<>();
    for (int i = 0; i < faults.size(); i++) {
      if (!faults.get(i).isEmpty()) {
        damaged.add(pieces.get(i));
        findings.accept("damaged: " + shown(pieces.get(i)) + ": " + faults.get(i));
      }
    }
    return damaged;
  }

  private int repair(TaskEngine engine, Cluster cluster, SetPlacement placement, Set<Piece> damaged)
      throws IOException {
    try (StagedOutput staged = StagedOutput.begin(conf, set.folder(), false)) {
      List<Node> nodes = cluster.listNodes();
      List<List<Node>> targets =
          placement.targets(
              nodes.isEmpty() ? cluster.probeNodes(staged.scratch(), pieces.size()) : nodes);
      Map<Piece, List<Node>> moves = new HashMap<>();
      for (int shard : placement.drifted()) {
        for (Image image : placement.strays(shard, targets.get(shard))) {
          moves.put(image.shards().get(shard), targets.get(shard));
        }
      }
      moves.keySet().removeAll(damaged);
      long blockSize = new FileTree(conf).blockSize(set.folder());
      PieceStore store =
          new PieceStore(
              set.name(), set.folder(), staged.scratch(), blockSize, placement.replicas());
      return engine
          .collect(
              tasks.stream().filter(task -> moves.containsKey(task.input())).toList(),
              (piece, scope) -> {
                store.move(scope.configuration(), piece, Objects.requireNonNull(moves.get(piece)));
                return piece;
              })
          .size();
    }
  }

  private int reportDrift(SetPlacement placement) {
    List<List<Node>> targets = placement.targets(List.of());
    List<Integer> drifted = placement.drifted();
    for (int shard : drifted) {
      for (Image image : placement.strays(shard, targets.get(shard))) {
        Piece piece = image.shards().get(shard);
        Location found = Objects.requireNonNull(placement.locations().get(piece.file()));
        findings.accept(
            "misplaced: "
                + shown(piece)
                + (found.blocks() > 1
                    ? " lies in " + found.blocks() + " blocks"
                    : " is on "
                        + hosts(found.nodes())
                        + ", but shard "
                        + shard
                        + " belongs on "
                        + hosts(targets.get(shard))));
      }
    }
    return drifted.size();
  }

  private String verdict(int damaged, int drifted) {
    List<String> faults = new ArrayList<>();
    String remedy = "";
    if (damaged > 0) {
      faults.add(Listing.counted(damaged, "damaged file"));
      remedy = " Restore what is damaged, or ingest its images again with --append --overwrite.";
    }
    if (drifted > 0) {
      faults.add(Listing.counted(drifted, "misplaced shard"));
      remedy +=
          repair
              ? " HDFS did not take the chosen nodes; check that they are up and have room."
              : " Add --repair to move shards back together.";
    }
    return set.name() + " has " + String.join(" and ", faults) + "." + remedy;
  }

  private String shown(Piece piece) {
    return ByteSources.displayName(set.path(piece.file()));
  }

  private static String hosts(Collection<Node> nodes) {
    return nodes.isEmpty()
        ? "no live node"
        : nodes.stream().map(Node::host).sorted().collect(Collectors.joining(" and "));
  }

  private static String spread(Map<String, Long> replicas) {
    if (replicas.size() > MAX_LISTED_HOSTS) {
      return "Each of %d hosts holds %d to %d replicas."
          .formatted(
              replicas.size(),
              Collections.min(replicas.values()),
              Collections.max(replicas.values()));
    }
    return replicas.entrySet().stream()
        .map(host -> host.getValue() + " on " + host.getKey())
        .collect(Collectors.joining(", ", "Replicas: ", "."));
  }
}
