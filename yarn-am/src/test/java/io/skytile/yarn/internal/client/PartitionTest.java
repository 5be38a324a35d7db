package io.skytile.yarn.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.yarn.api.records.NodeId;
import org.apache.hadoop.yarn.api.records.NodeLabel;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.QueueConfigurations;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.util.Records;
import org.junit.jupiter.api.Test;

class PartitionTest {
  private static final List<NodeLabel> LABELS =
      List.of(
          NodeLabel.newInstance("core", false),
          NodeLabel.newInstance("spot", false),
          NodeLabel.newInstance("gpu", true));

  @Test
  void aJobWithoutALabelBorrowsNonExclusiveNodes() throws Exception {
    Partition partition = of("", queue(null, "*"), "", "core", "gpu");

    assertThat(hosts(partition)).containsExactly("on-", "on-core");
    assertThat(partition.masterLabel()).isEmpty();
  }

  @Test
  void whereAllNodesHaveLabelsTheMasterAsksForOneThatItsQueueMayUse() throws Exception {
    Partition partition = of("", queue("<DEFAULT_PARTITION>", "spot"), "core", "spot", "gpu");

    assertThat(hosts(partition)).containsExactly("on-core", "on-spot");
    assertThat(partition.label()).isEmpty();
    assertThat(partition.masterLabel()).isEqualTo("spot");
  }

  @Test
  void theMasterAsksForNoLabelOfWhichItsQueueHasNoShare() throws Exception {
    QueueInfo queue = queue(null, "*");
    queue.setQueueConfigurations(Map.of("core", share(0), "spot", share(0.5f)));

    assertThat(of("", queue, "core", "spot").masterLabel()).isEqualTo("spot");
  }

  @Test
  void theUsersLabelComesBeforeTheQueues() throws Exception {
    assertThat(hosts(of("", queue("gpu", "*"), "", "core", "gpu"))).containsExactly("on-gpu");
    assertThat(hosts(of("core", queue("gpu", "*"), "", "core", "gpu"))).containsExactly("on-core");
  }

  @Test
  void saysWhyNoNodeWillDo() {
    assertThatThrownBy(() -> of("", null, "gpu"))
        .hasMessageContaining("--node-label with one of gpu");
    assertThatThrownBy(() -> of("", queue("gpu", "*"), "")).hasMessageContaining("queue's default");
    assertThatThrownBy(() -> of("", null)).hasMessageContaining("no running node");
  }

  private static Partition of(String asked, QueueInfo queue, String... labels) throws IOException {
    List<NodeReport> nodes = new ArrayList<>();
    for (String label : labels) {
      NodeReport node = Records.newRecord(NodeReport.class);
      node.setNodeId(NodeId.newInstance("on-" + label, 1));
      node.setNodeLabels(label.isEmpty() ? Set.of() : Set.of(label));
      nodes.add(node);
    }
    return Partition.of(asked, queue, nodes, LABELS);
  }

  private static QueueInfo queue(String defaultLabel, String accessible) {
    QueueInfo queue = Records.newRecord(QueueInfo.class);
    queue.setDefaultNodeLabelExpression(defaultLabel);
    queue.setAccessibleNodeLabels(Set.of(accessible));
    return queue;
  }

  private static QueueConfigurations share(float most) {
    QueueConfigurations share = Records.newRecord(QueueConfigurations.class);
    share.setAbsoluteMaxCapacity(most);
    return share;
  }

  private static List<String> hosts(Partition partition) {
    return partition.nodes().stream().map(node -> node.getNodeId().getHost()).toList();
  }
}
