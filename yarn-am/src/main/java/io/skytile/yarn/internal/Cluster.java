package io.skytile.yarn.internal;

import java.io.Serializable;
import java.util.Map;

/**
 * What a job may use of a cluster. The client finds it out, since a master's tokens do not let it
 * list nodes.
 *
 * @param nodes by host name; empty if unknown, and then every host is taken to have room
 * @param largest the largest container that YARN grants
 * @param stepMb YARN rounds a container's memory up to a multiple of this
 * @param queueShare the most that the queue may take of the nodes, from 0 to 1
 * @param masterLabel a node label that the master needs though the job asks for none; or empty
 */
public record Cluster(
    Map<String, Node> nodes, Size largest, int stepMb, double queueShare, String masterLabel)
    implements Serializable {
  public static final Cluster UNKNOWN =
      new Cluster(Map.of(), new Size(Integer.MAX_VALUE, Integer.MAX_VALUE), 1, 1);

  /** A host with a NodeManager. */
  public record Node(String rack, Size size) implements Serializable {}

  public Cluster {
    nodes = Map.copyOf(nodes);
  }

  public Cluster(Map<String, Node> nodes, Size largest, int stepMb, double queueShare) {
    this(nodes, largest, stepMb, queueShare, "");
  }

  /** How many such containers the host holds when it is otherwise empty. */
  public int room(String host, Size container) {
    if (nodes.isEmpty()) {
      return Integer.MAX_VALUE;
    }
    Node node = nodes.get(host);
    return node == null ? 0 : node.size().holds(container);
  }

  /** How many such containers the queue can hold beside the master. */
  int roomInQueue(Size container, Size master) {
    if (nodes.isEmpty()) {
      return Integer.MAX_VALUE;
    }
    long onNodes = 0;
    double memoryMb = 0;
    double cores = 0;
    for (Node node : nodes.values()) {
      onNodes += node.size().holds(container);
      memoryMb += node.size().memoryMb();
      cores += node.size().cores();
    }
    double byMemory = (queueShare * memoryMb - master.memoryMb()) / container.memoryMb();
    double byCores = (queueShare * cores - master.cores()) / container.cores();
    return (int) Math.min(onNodes, Math.min(byMemory, byCores));
  }

  /** Whether the container fits even on the node that the master has taken a part of. */
  boolean fitsBeside(Size master, Size container) {
    return largest.holds(container) > 0
        && (nodes.isEmpty()
            || nodes.values().stream().anyMatch(n -> n.size().minus(master).holds(container) > 0));
  }

  int roundUp(long memoryMb) {
    return (int) Math.min(Integer.MAX_VALUE, (memoryMb + stepMb - 1) / stepMb * stepMb);
  }
}
