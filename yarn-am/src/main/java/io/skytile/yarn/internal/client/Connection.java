package io.skytile.yarn.internal.client;

import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Size;
import io.skytile.yarn.internal.Staging;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.QueueState;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.client.api.YarnClientApplication;
import org.apache.hadoop.yarn.conf.HAUtil;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.jspecify.annotations.Nullable;

/** A logged-in user's line to the ResourceManager, whose failures come as one clear line. */
public final class Connection implements Closeable {
  /** Hadoop would otherwise retry an absent ResourceManager for 15 minutes, in silence. */
  private static final Map<String, String> PATIENCE =
      Map.of(
          YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS,
          "15000",
          YarnConfiguration.RESOURCEMANAGER_CONNECT_RETRY_INTERVAL_MS,
          "3000",
          "ipc.client.connect.max.retries",
          "1",
          "ipc.client.connect.max.retries.on.timeouts",
          "0");

  private final Configuration conf;
  private final Settings settings;
  private final YarnClient yarn;
  private @Nullable YarnClientApplication reservation;

  /** A question to the ResourceManager. */
  interface Call<T> {
    T to(YarnClient yarn) throws IOException, YarnException;
  }

  private Connection(Configuration conf, Settings settings, YarnClient yarn) {
    this.yarn = yarn;
    this.conf = conf;
    this.settings = settings;
  }

  /** Whether the configuration names a ResourceManager at all. */
  public static boolean isConfigured(Configuration conf) {
    Configuration yarnConf = new YarnConfiguration(conf);
    return yarnConf.getResource(YarnConfiguration.YARN_SITE_CONFIGURATION_FILE) != null
        || !SiteFile.isDefault(yarnConf, YarnConfiguration.RM_ADDRESS)
        || !SiteFile.isDefault(yarnConf, YarnConfiguration.RM_HOSTNAME);
  }

  /** Also logs in, so it must come before any use of the cluster's file system. */
  public static Connection open(Configuration base, Settings settings) throws IOException {
    return open(base, settings, YarnClient.createYarnClient());
  }

  /** Takes a client that has not been started. */
  static Connection open(Configuration base, Settings settings, YarnClient yarn)
      throws IOException {
    if (!isConfigured(base)) {
      throw new ClusterException(
          "No cluster is configured. Set HADOOP_CONF_DIR to the folder with its yarn-site.xml.");
    }
    Connection connection = new Connection(new YarnConfiguration(base), settings, yarn);
    connection.logIn();
    Configuration impatient = new Configuration(connection.conf);
    PATIENCE.forEach(
        (key, value) -> {
          if (SiteFile.isDefault(impatient, key)) {
            impatient.set(key, value);
          }
        });
    // Nothing here asks the timeline or history server, and their clients need Jersey, which
    // Hadoop's client jars lack.
    impatient.setBoolean(YarnConfiguration.TIMELINE_SERVICE_ENABLED, false);
    impatient.setBoolean(YarnConfiguration.APPLICATION_HISTORY_ENABLED, false);
    connection.yarn.init(impatient);
    connection.yarn.start();
    return connection;
  }

  /** The nodes and the share of them that this job may use. Refuses a queue that cannot take it. */
  public Cluster survey() throws IOException {
    QueueInfo queue =
        settings.has(Setting.QUEUE)
            ? openQueue(settings.text(Setting.QUEUE))
            : named(ask(YarnClient::getAllQueues), YarnConfiguration.DEFAULT_QUEUE_NAME);
    Partition partition = partition(queue);
    Map<String, Cluster.Node> nodes = new HashMap<>();
    for (NodeReport node : partition.nodes()) {
      Resource size = node.getCapability();
      nodes.put(
          node.getNodeId().getHost(),
          new Cluster.Node(
              node.getRackName(), new Size((int) size.getMemorySize(), size.getVirtualCores())));
    }
    int memoryMb = nodes.values().stream().mapToInt(n -> n.size().memoryMb()).max().orElseThrow();
    int cores = nodes.values().stream().mapToInt(n -> n.size().cores()).max().orElseThrow();
    // The client's own files may not know the limit.
    Resource allowed = reservation().getNewApplicationResponse().getMaximumResourceCapability();
    Size largest =
        new Size(
            (int) Math.min(memoryMb, allowed.getMemorySize()),
            Math.min(cores, allowed.getVirtualCores()));
    int stepMb =
        conf.getInt(
            YarnConfiguration.RM_SCHEDULER_MINIMUM_ALLOCATION_MB,
            YarnConfiguration.DEFAULT_RM_SCHEDULER_MINIMUM_ALLOCATION_MB);
    boolean siteDecides =
        !conf.getTrimmed(YarnConfiguration.AM_DEFAULT_NODE_LABEL, "").isEmpty()
            || conf.getBoolean(YarnConfiguration.AM_ALLOW_NON_EXCLUSIVE_ALLOCATION, false);
    String masterLabel = siteDecides ? "" : partition.masterLabel();
    boolean limited =
        queue != null && partition.label().isEmpty() && queue.getMaximumCapacity() > 0;
    double share = queue != null && limited ? Math.min(1, queue.getMaximumCapacity()) : 1;
    return new Cluster(nodes, largest, Math.max(1, stepMb), share, masterLabel);
  }

  @Override
  public void close() {
    yarn.stop();
  }

  /** Adds settings to those that the master will find. */
  public void forward(Map<String, String> entries) {
    entries.forEach(conf::set);
  }

  Configuration conf() {
    return conf;
  }

  Settings settings() {
    return settings;
  }

  /** An application id, with which nothing has been submitted yet. */
  YarnClientApplication reservation() throws ClusterException {
    if (reservation == null) {
      reservation = ask(YarnClient::createApplication);
    }
    return reservation;
  }

  Staging staging(ApplicationId id) throws IOException {
    return Staging.at(new Path(settings.text(Setting.STAGING_DIR), id.toString()), conf);
  }

  <T> T ask(Call<T> call) throws ClusterException {
    try {
      return call.to(yarn);
    } catch (SocketException | SocketTimeoutException | UnknownHostException e) {
      throw new ClusterException(
          "The ResourceManager at %s does not answer. Check that it runs, and HADOOP_CONF_DIR."
              .formatted(resourceManagers()),
          e);
    } catch (IOException | YarnException e) {
      throw new ClusterException("YARN refused: " + ClusterException.firstLine(e), e);
    }
  }

  private void logIn() throws IOException {
    UserGroupInformation.setConfiguration(conf);
    if (settings.has(Setting.PRINCIPAL) != settings.has(Setting.KEYTAB)) {
      throw new ClusterException("--principal and --keytab go together. Give both, or neither.");
    }
    if (!UserGroupInformation.isSecurityEnabled()) {
      return;
    }
    if (settings.has(Setting.KEYTAB)) {
      String keytab = settings.text(Setting.KEYTAB);
      String principal = settings.text(Setting.PRINCIPAL);
      try {
        UserGroupInformation.loginUserFromKeytab(principal, keytab);
      } catch (IOException e) {
        String cause = new File(keytab).canRead() ? "Kerberos refused it" : "it cannot be read";
        throw new ClusterException(
            "Cannot log in as %s with %s: %s. Check --principal and --keytab."
                .formatted(principal, keytab, cause),
            e);
      }
    }
    UserGroupInformation user = UserGroupInformation.getLoginUser();
    UserGroupInformation real = user.getRealUser() == null ? user : user.getRealUser();
    if (!real.hasKerberosCredentials() && user.getTokens().isEmpty()) {
      throw new ClusterException(
          "The cluster uses Kerberos, and you have no ticket. Run kinit, or give --principal and"
              + " --keytab.");
    }
  }

  private QueueInfo openQueue(String name) throws IOException {
    List<QueueInfo> queues = ask(YarnClient::getAllQueues);
    QueueInfo queue = named(queues, name);
    if (queue == null || !queue.getChildQueues().isEmpty()) {
      String leaves =
          queues.stream()
              .filter(other -> other.getChildQueues().isEmpty())
              .map(QueueInfo::getQueueName)
              .sorted()
              .collect(Collectors.joining(", "));
      throw new ClusterException(
          "The cluster has no queue '%s' that takes jobs. Choose from: %s."
              .formatted(name, leaves));
    }
    if (queue.getQueueState() != QueueState.RUNNING) {
      throw new ClusterException("The queue '" + name + "' is stopped. Choose another.");
    }
    return queue;
  }

  /** Schedulers and versions differ in whether a queue's name is its whole path. */
  private static @Nullable QueueInfo named(List<QueueInfo> queues, String name) {
    return queues.stream()
        .filter(
            queue -> {
              String path = queue.getQueuePath();
              String full = path == null || path.isEmpty() ? queue.getQueueName() : path;
              return ("." + full).endsWith("." + name) || name.endsWith("." + full);
            })
        .findFirst()
        .orElse(null);
  }

  private Partition partition(@Nullable QueueInfo queue) throws IOException {
    List<String> avoided = settings.list(Setting.AVOID_HOSTS);
    List<NodeReport> running =
        ask(yarn -> yarn.getNodeReports(NodeState.RUNNING)).stream()
            .filter(node -> !avoided.contains(node.getNodeId().getHost()))
            .toList();
    boolean labelled = running.stream().anyMatch(node -> !node.getNodeLabels().isEmpty());
    return Partition.of(
        settings.text(Setting.NODE_LABEL),
        queue,
        running,
        labelled ? ask(YarnClient::getClusterNodeLabels) : List.of());
  }

  private String resourceManagers() {
    if (!HAUtil.isHAEnabled(conf)) {
      return conf.get(YarnConfiguration.RM_ADDRESS);
    }
    return HAUtil.getRMHAIds(conf).stream()
        .map(
            id ->
                conf.get(
                    HAUtil.addSuffix(YarnConfiguration.RM_ADDRESS, id),
                    conf.get(HAUtil.addSuffix(YarnConfiguration.RM_HOSTNAME, id), id)))
        .collect(Collectors.joining(" or "));
  }
}
