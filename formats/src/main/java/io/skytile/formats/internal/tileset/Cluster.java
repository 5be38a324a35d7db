package io.skytile.formats.internal.tileset;

import io.skytile.formats.internal.io.HdfsPath;
import io.skytile.formats.internal.io.Locations;
import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.security.AccessControlException;

/** What placing shards needs of HDFS: its nodes, files on chosen ones, and where files lie. */
public final class Cluster {
  /** HDFS's least block size by default, and a multiple of every checksum size. */
  private static final long BLOCK_UNIT = 1 << 20;

  private static final int PROBE_REPLICAS = 10;
  private static final int MAX_PROBES = 200;
  private static final int FRUITLESS_PROBES = 3;

  private final DistributedFileSystem fs;
  private final Configuration conf;

  /**
   * Where a file lies.
   *
   * @param nodes those of its first block
   */
  public record Location(Set<Node> nodes, int blocks, int replicas) {}

  private Cluster(DistributedFileSystem fs, Configuration conf) {
    this.fs = fs;
    this.conf = conf;
  }

  /** Empty unless the path is on HDFS. */
  public static Optional<Cluster> of(Path path, Configuration conf) throws IOException {
    return Locations.isLocal(path)
        ? Optional.empty()
        : HdfsPath.of(path.getFileSystem(conf), path).map(hdfs -> new Cluster(hdfs.fs(), conf));
  }

  /** The NameNode's name for a path that may lead through a mount point. */
  private Path own(Path path) throws IOException {
    return HdfsPath.of(path.getFileSystem(conf), path).map(HdfsPath::path).orElse(path);
  }

  /** From the job's own settings, since a cached file system may have been made with others. */
  public int defaultReplicas() {
    return conf.getInt("dfs.replication", fs.getDefaultReplication());
  }

  /** The live nodes in service, by address; empty if only a superuser may list them. */
  public List<Node> listNodes() throws IOException {
    try {
      return Arrays.stream(fs.getDataNodeStats(DatanodeReportType.LIVE))
          .filter(node -> node.isInService())
          .map(node -> new Node(node.getHostName(), node.getXferAddr(), node.getNetworkLocation()))
          .sorted(Comparator.comparing(Node::address))
          .toList();
    } catch (AccessControlException superuserOnly) {
      return List.of();
    }
  }

  /**
   * Finds nodes as any user can: from where the replicas of a one-byte file land, until enough are
   * known or no new ones turn up.
   */
  public List<Node> probeNodes(Path scratch, int enough) throws IOException {
    Set<Node> found = new HashSet<>();
    Path probe = new Path(scratch, "probe");
    int fruitless = 0;
    for (int i = 0; i < MAX_PROBES && found.size() < enough && fruitless < FRUITLESS_PROBES; i++) {
      try (OutputStream out = create(probe, 1, PROBE_REPLICAS, List.of())) {
        out.write(0);
      }
      fruitless = found.addAll(nodesOf(probe)) ? 0 : fruitless + 1;
    }
    return found.stream().sorted(Comparator.comparing(Node::address)).toList();
  }

  /** A file whose first block holds {@code bytes}, replicated even in an erasure-coded folder. */
  public OutputStream create(Path file, long bytes, int replicas, List<Node> nodes)
      throws IOException {
    return fs.createFile(own(file))
        .overwrite(true)
        .replicate()
        .replication((short) replicas)
        .blockSize(((bytes - 1) / BLOCK_UNIT + 1) * BLOCK_UNIT)
        .favoredNodes(nodes.stream().map(Cluster::socket).toArray(InetSocketAddress[]::new))
        .build();
  }

  private static InetSocketAddress socket(Node node) {
    int colon = node.address().lastIndexOf(':');
    return InetSocketAddress.createUnresolved(
        node.address().substring(0, colon), Integer.parseInt(node.address().substring(colon + 1)));
  }

  /** Replicas that have not reported yet do not count against it, nor do further ones. */
  public boolean isOn(Path file, List<Node> nodes) throws IOException {
    Set<Node> found = nodesOf(file);
    return nodes.containsAll(found) || found.containsAll(nodes);
  }

  private Set<Node> nodesOf(Path file) throws IOException {
    return nodes(fs.getFileBlockLocations(own(file), 0, 1));
  }

  private static Set<Node> nodes(BlockLocation[] blocks) throws IOException {
    Set<Node> nodes = new HashSet<>();
    for (int i = 0; blocks.length > 0 && i < blocks[0].getNames().length; i++) {
      String path = blocks[0].getTopologyPaths()[i];
      String rack = path.substring(0, path.lastIndexOf('/'));
      nodes.add(new Node(blocks[0].getHosts()[i], blocks[0].getNames()[i], rack));
    }
    return nodes;
  }

  /** Gives a file the permissions and group of another. */
  public void copyAccess(Path from, Path to) throws IOException {
    FileStatus status = fs.getFileStatus(own(from));
    Path target = own(to);
    fs.setPermission(target, status.getPermission());
    if (!fs.getFileStatus(target).getGroup().equals(status.getGroup())) {
      fs.setOwner(target, null, status.getGroup());
    }
  }

  /** Where these pieces lie, by their names; missing ones are left out. */
  public Map<String, Location> locate(Path set, List<Manifest.Piece> pieces) throws IOException {
    Map<String, Location> found = new HashMap<>();
    Set<String> listed = new HashSet<>();
    for (Manifest.Piece piece : pieces) {
      String folder = piece.file().substring(0, piece.file().lastIndexOf('/') + 1);
      if (listed.add(folder)) {
        found.putAll(list(set, folder));
      }
    }
    return found;
  }

  private Map<String, Location> list(Path set, String folder) throws IOException {
    Map<String, Location> found = new HashMap<>();
    try {
      RemoteIterator<LocatedFileStatus> files =
          fs.listLocatedStatus(Locations.child(own(set), folder));
      while (files.hasNext()) {
        LocatedFileStatus file = files.next();
        if (file.isFile()) {
          BlockLocation[] blocks = file.getBlockLocations();
          Location location = new Location(nodes(blocks), blocks.length, file.getReplication());
          found.put(folder + file.getPath().getName(), location);
        }
      }
      return found;
    } catch (FileNotFoundException absent) {
      return Map.of();
    }
  }
}
