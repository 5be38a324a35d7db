package io.skytile.yarn.internal.client;

import io.skytile.yarn.internal.ClusterException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.hadoop.yarn.api.records.NodeLabel;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.QueueConfigurations;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that a job may use, by YARN's rules for labels.
 *
 * @param label the one that the job or its queue asks for, or empty
 * @param masterLabel one that the master alone must ask for, or empty
 */
record Partition(List<NodeReport> nodes, String label, String masterLabel) {
  /**
   * @param asked the user's label, or empty
   * @param queue the job's queue, if that can be told before it is submitted
   * @param labels all that the cluster has
   */
  static Partition of(
      String asked, @Nullable QueueInfo queue, List<NodeReport> running, List<NodeLabel> labels)
      throws ClusterException {
    if (running.isEmpty()) {
      throw new ClusterException(
          "The cluster has no running node that this job may use. See 'yarn node -list -all'.");
    }
    String label = asked.isEmpty() && queue != null ? defaultLabel(queue) : asked;
    if (!label.isEmpty()) {
      List<NodeReport> nodes =
          running.stream().filter(node -> node.getNodeLabels().contains(label)).toList();
      if (nodes.isEmpty()) {
        throw new ClusterException(
            "No running node has the label '%s'%s. Check --node-label."
                .formatted(label, asked.isEmpty() ? ", which is the queue's default" : ""));
      }
      return new Partition(nodes, label, "");
    }
    // Nodes with a non-exclusive label lend what is idle to jobs that ask for no label.
    List<String> exclusive =
        labels.stream().filter(NodeLabel::isExclusive).map(NodeLabel::getName).toList();
    List<NodeReport> nodes =
        running.stream()
            .filter(node -> Collections.disjoint(node.getNodeLabels(), exclusive))
            .toList();
    if (nodes.isEmpty()) {
      throw new ClusterException(
          "Every running node has an exclusive label. Give --node-label with one of %s, or a"
                  .formatted(String.join(", ", labelsOf(running)))
              + " --queue that has a default label.");
    }
    return new Partition(nodes, "", masterLabel(nodes, queue));
  }

  private static String defaultLabel(QueueInfo queue) {
    String label = queue.getDefaultNodeLabelExpression();
    return label == null ? "" : label.replace(NodeLabel.DEFAULT_NODE_LABEL_PARTITION, "").strip();
  }

  /** YARN lends no node to a master, which would wait for ever where all nodes have labels. */
  private static String masterLabel(List<NodeReport> nodes, @Nullable QueueInfo queue) {
    if (nodes.stream().anyMatch(node -> node.getNodeLabels().isEmpty())) {
      return "";
    }
    Set<String> open = queue == null ? Set.of("*") : queue.getAccessibleNodeLabels();
    return labelsOf(nodes).stream()
        .filter(label -> open.contains("*") || open.contains(label))
        .filter(label -> queue == null || hasShare(queue, label))
        .findFirst()
        .orElse("");
  }

  private static boolean hasShare(QueueInfo queue, String label) {
    Map<String, QueueConfigurations> shares = queue.getQueueConfigurations();
    if (shares == null || shares.isEmpty()) {
      return true;
    }
    QueueConfigurations share = shares.get(label);
    return share != null && share.getAbsoluteMaxCapacity() > 0;
  }

  private static SortedSet<String> labelsOf(List<NodeReport> nodes) {
    SortedSet<String> names = new TreeSet<>();
    nodes.forEach(node -> names.addAll(node.getNodeLabels()));
    return names;
  }
}
