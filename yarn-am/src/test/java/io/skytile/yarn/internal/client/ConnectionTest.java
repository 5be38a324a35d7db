package io.skytile.yarn.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Size;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionTest {
  @TempDir Path folder;
  private final FakeYarn yarn = new FakeYarn();

  private Cluster survey(Map<Setting, String> settings) throws IOException {
    try (Connection connection = yarn.connect(folder, settings)) {
      return connection.survey();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"imaging", "science.imaging", "root.science.imaging"})
  void findsTheNodesAndTheQueuesShare(String queue) throws IOException {
    Cluster cluster = survey(Map.of(Setting.QUEUE, queue));

    assertThat(cluster.nodes())
        .hasSize(2)
        .containsEntry("b", new Cluster.Node("/rack-b", new Size(4096, 8)));
    assertThat(cluster.queueShare()).isEqualTo(0.75);
    // The scheduler limits the memory, and the nodes limit the cores.
    assertThat(cluster.largest()).isEqualTo(new Size(6144, 8));
  }

  @Test
  void leavesOutAvoidedHosts() throws IOException {
    Cluster cluster = survey(Map.of(Setting.AVOID_HOSTS, "a"));

    assertThat(cluster.nodes()).containsOnlyKeys("b");
    assertThat(cluster.largest()).isEqualTo(new Size(4096, 8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "QUEUE | night | Choose from: default, imaging, old.",
        "QUEUE | science | no queue 'science' that takes jobs",
        "QUEUE | old | The queue 'old' is stopped",
        "NODE_LABEL | gpu | No running node has the label 'gpu'",
        "AVOID_HOSTS | a,b | no running node that this job may use",
        "PRINCIPAL | someone | --principal and --keytab go together"
      })
  void refusesWhatCannotRun(Setting setting, String value, String message) {
    assertThatThrownBy(() -> survey(Map.of(setting, value)))
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining(message);
  }

  @Test
  void namesAResourceManagerThatDoesNotAnswer() {
    yarn.outage = new ConnectException("refused");

    assertThatThrownBy(() -> survey(Map.of()))
        .hasMessageStartingWith("The ResourceManager at 127.0.0.1:8032 does not answer.");
  }

  @Test
  void givesUpEarlyItselfButPassesNoImpatienceOnToTheMaster() throws IOException {
    String key = YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS;
    try (Connection connection = yarn.connect(folder, Map.of())) {
      assertThat(yarn.getConfig().get(key)).isEqualTo("15000");
      assertThat(connection.conf().get(key)).isEqualTo("900000");
    }
  }

  @Test
  void refusesASiteThatNamesNoCluster() {
    assertThatThrownBy(
            () -> Connection.open(new Configuration(), new Settings(Map.of(), Map.of()), yarn))
        .hasMessageContaining("Set HADOOP_CONF_DIR");
  }
}
