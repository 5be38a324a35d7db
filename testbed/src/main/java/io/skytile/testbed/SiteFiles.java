package io.skytile.testbed;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;

/** Writes the configuration folder that daemons, clients and containers share. */
final class SiteFiles {
  /** Set in containers alone, as only they and the daemons have {@link NodeSockets}. */
  static final String SOCKETS_VARIABLE = "SKYTILE_TESTBED_SOCKETS";

  private static final String RM = "yarn.resourcemanager.";
  private static final List<String> NAME_NODE_KEYS =
      List.of("dfs.namenode.rpc-address", "dfs.namenode.http-address");
  private static final List<String> RM_KEYS =
      List.of(
          RM + "address",
          RM + "scheduler.address",
          RM + "resource-tracker.address",
          RM + "admin.address",
          RM + "webapp.address");

  private static final String LOGGING =
      """
      hadoop.root.logger=WARN
      log4j.rootLogger=${hadoop.root.logger},console
      log4j.appender.console=org.apache.log4j.ConsoleAppender
      log4j.appender.console.target=System.err
      log4j.appender.console.layout=org.apache.log4j.PatternLayout
      log4j.appender.console.layout.ConversionPattern=%d{ISO8601} %p %c{1}: %m%n
      log4j.logger.org.apache.hadoop.util.NativeCodeLoader=ERROR
      log4j.logger.org.apache.hadoop.hdfs.server.namenode.FSNamesystem.audit=WARN
      """;

  private final Layout layout;
  private final Settings settings;
  private final Map<String, String> values = new TreeMap<>();

  SiteFiles(Layout layout, Settings settings) {
    this.layout = layout;
    this.settings = settings;
  }

  void write() throws IOException {
    chooseFreePorts();
    core();
    hdfs();
    yarn();
    if (settings.secure()) {
      values.putAll(Kerberos.siteSettings(layout));
    }
    if (settings.standby()) {
      values.putAll(Standby.siteSettings(layout));
    }
    Files.deleteIfExists(layout.conf().resolve(KeyServer.CLIENT_FILE));
    if (!settings.yarn()) {
      values.keySet().removeIf(key -> key.startsWith("yarn."));
      Files.deleteIfExists(layout.conf().resolve("yarn-site.xml"));
    }
    values.putAll(settings.overrides());
    writeSites();
    writeHosts();
    Files.writeString(layout.conf().resolve("log4j.properties"), LOGGING);
    try (InputStream queues = SiteFiles.class.getResourceAsStream("capacity-scheduler.xml")) {
      Files.copy(
          queues,
          layout.conf().resolve("capacity-scheduler.xml"),
          StandardCopyOption.REPLACE_EXISTING);
    }
  }

  String summary() {
    String text =
        "The testbed runs in %s with %d nodes.\n  HDFS      %s  http://%s/\n"
            .formatted(
                layout.root(),
                settings.nodes().size(),
                values.get("fs.defaultFS"),
                values.get(nameNodeKeys("dfs.namenode.http-address").get(0)));
    if (settings.yarn()) {
      text += "  YARN      http://" + values.get(rmKeys(RM + "webapp.address").get(0)) + "/\n";
    }
    if (settings.secure()) {
      text +=
          "  Kerberos  %s  %s\n".formatted(Kerberos.userPrincipal(), Kerberos.userKeytab(layout));
    }
    return text + "  commands  " + layout.bin() + "\n";
  }

  private void chooseFreePorts() throws IOException {
    List<ServerSocket> held = new ArrayList<>();
    try {
      List<String> keys = new ArrayList<>();
      NAME_NODE_KEYS.forEach(key -> keys.addAll(nameNodeKeys(key)));
      RM_KEYS.forEach(key -> keys.addAll(rmKeys(key)));
      for (String key : keys) {
        set(key, freeAddress(held));
      }
      if (settings.keyServer()) {
        set(KeyServer.URI_KEY, "kms://https@" + freeAddress(held) + "/kms");
      }
    } finally {
      for (ServerSocket socket : held) {
        socket.close();
      }
    }
  }

  private static String freeAddress(List<ServerSocket> held) throws IOException {
    ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
    held.add(socket);
    return "localhost:" + socket.getLocalPort();
  }

  private List<String> nameNodeKeys(String key) {
    return settings.standby() ? Standby.nameNodeKeys(key) : List.of(key);
  }

  private List<String> rmKeys(String key) {
    return settings.standby() ? Standby.resourceManagerKeys(key) : List.of(key);
  }

  private void core() {
    String nameNode = settings.standby() ? Standby.SERVICE : values.get("dfs.namenode.rpc-address");
    set("fs.defaultFS", "hdfs://" + nameNode);
    set("net.topology.node.switch.mapping.impl", "org.apache.hadoop.net.TableMapping");
    set("net.topology.table.file.name", layout.topology());
    set(
        NodeSockets.FACTORY_KEY,
        "${env." + SOCKETS_VARIABLE + ":-org.apache.hadoop.net.StandardSocketFactory}");
  }

  private void hdfs() {
    set("dfs.namenode.name.dir", layout.nameNode().toUri());
    set("dfs.blocksize", settings.blockSize());
    set("dfs.replication", settings.replication());
    set("dfs.namenode.safemode.extension", 0);
    set("dfs.namenode.safemode.threshold-pct", 0);
    set("dfs.namenode.redundancy.considerLoad", false);
    set("dfs.datanode.block-pinning.enabled", true);
    set("dfs.datanode.scan.period.hours", -1);
    set("dfs.datanode.handler.count", 3);
    // Real daemons check CRC32C in native code. These have none, and their JIT is fast only at
    // CRC32.
    set("dfs.checksum.type", "CRC32");
  }

  private void yarn() {
    set(RM + "hostname", "localhost");
    set(RM + "nodemanagers.heartbeat-interval-ms", 300);
    set(RM + "client.thread-count", 5);
    set(RM + "scheduler.client.thread-count", 5);
    set(RM + "resource-tracker.client.thread-count", 5);
    set(RM + "scheduler.monitor.enable", true);
    set(RM + "monitor.capacity.preemption.monitoring_interval", 1000);
    set(RM + "monitor.capacity.preemption.max_wait_before_kill", 2000);
    set(RM + "monitor.capacity.preemption.total_preemption_per_round", 1);
    set(RM + "monitor.capacity.preemption.natural_termination_factor", 1);
    set("yarn.node-labels.fs-store.root-dir", layout.run().resolve("labels").toUri());
    set("yarn.cluster.max-application-priority", 10);
    set("yarn.scheduler.minimum-allocation-mb", 128);
    set("yarn.scheduler.maximum-allocation-mb", settings.nodeMemoryMb());
    set("yarn.scheduler.maximum-allocation-vcores", settings.nodeCores());
    // Under Kerberos it needs native code, which the Maven jars lack.
    set("yarn.log-aggregation-enable", !settings.secure());
    set("yarn.nodemanager.resource.memory-mb", settings.nodeMemoryMb());
    set("yarn.nodemanager.resource.cpu-vcores", settings.nodeCores());
    set("yarn.nodemanager.container-manager.thread-count", 3);
    // There are no cgroups here, so NodeManagers must watch memory themselves.
    set("yarn.nodemanager.resource.memory.enforced", false);
    set("yarn.nodemanager.vmem-check-enabled", false);
    set("yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage", 99);
    set("yarn.nodemanager.admin-env.CLASSPATH", layout.jar());
    set("yarn.nodemanager.admin-env." + SOCKETS_VARIABLE, NodeSockets.NAME);
    set(
        "yarn.nodemanager.admin-env.JAVA_TOOL_OPTIONS",
        String.join(" ", layout.networkFlags(settings.secure())));
  }

  private void set(String key, Object value) {
    values.put(key, value.toString());
  }

  private void writeSites() throws IOException {
    Map<String, Configuration> files = new TreeMap<>();
    values.forEach(
        (key, value) -> {
          String site = key.startsWith("dfs.") ? "hdfs" : key.startsWith("yarn.") ? "yarn" : "core";
          files.computeIfAbsent(site, s -> new Configuration(false)).set(key, value, "testbed");
        });
    for (Map.Entry<String, Configuration> file : files.entrySet()) {
      try (OutputStream out =
          Files.newOutputStream(layout.conf().resolve(file.getKey() + "-site.xml"))) {
        file.getValue().writeXml(out);
      }
    }
  }

  private void writeHosts() throws IOException {
    StringBuilder hosts = new StringBuilder("127.0.0.1 localhost " + machineName() + "\n");
    StringBuilder racks = new StringBuilder();
    for (Node node : settings.nodes()) {
      hosts.append(node.address() + " " + node.name() + "\n");
      racks.append(node.address() + " " + node.rack() + "\n");
      racks.append(node.name() + " " + node.rack() + "\n");
    }
    Files.writeString(layout.hosts(), hosts);
    Files.writeString(layout.topology(), racks);
  }

  private static String machineName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      // The message begins with the name that could not be resolved.
      return String.valueOf(e.getMessage()).split(":", 2)[0];
    }
  }
}
