package io.skytile.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.service.Service;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;

/**
 * The one JVM that holds all daemons. Takes the folder, the node count, whether YARN runs, and
 * whether a key server does.
 */
final class Daemons {
  private static final Duration JOIN_LIMIT = Duration.ofMinutes(2);

  private final Layout layout;
  private final List<Node> nodes;

  private Daemons(Layout layout, List<Node> nodes) {
    this.layout = layout;
    this.nodes = nodes;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Layout layout = Layout.of(Path.of(args[0]));
    List<Node> nodes =
        IntStream.rangeClosed(1, Integer.parseInt(args[1])).mapToObj(Node::new).toList();
    try {
      DefaultMetricsSystem.setMiniClusterMode(true);
      if ("kerberos".equals(new Configuration().get("hadoop.security.authentication"))) {
        Kerberos.start(layout);
      }
      if (Boolean.parseBoolean(args[3])) {
        KeyServer.start(layout, new Configuration().get(KeyServer.URI_KEY));
      }
      Daemons daemons = new Daemons(layout, nodes);
      daemons.startHdfs();
      if (Boolean.parseBoolean(args[2])) {
        daemons.startYarn();
      }
      Files.createFile(layout.ready());
    } catch (Exception | LinkageError e) {
      e.printStackTrace();
      Files.writeString(layout.failure(), e.toString().lines().findFirst().orElse(""));
      Runtime.getRuntime().halt(1);
    }
    Thread.currentThread().join();
  }

  private void startHdfs() throws IOException, InterruptedException {
    List<NameNode> nameNodes =
        Standby.isConfigured() ? Standby.startNameNodes(layout) : List.of(startNameNode());
    for (Node node : nodes) {
      Configuration conf = new HdfsConfiguration();
      conf.set(NodeSockets.FACTORY_KEY, NodeSockets.NAME);
      conf.set(NodeSockets.HOST_KEY, node.name());
      conf.set("dfs.datanode.hostname", node.name());
      conf.set("dfs.datanode.data.dir", layout.node(node).resolve("data").toUri().toString());
      for (String key : List.of("address", "ipc.address", "http.address")) {
        conf.set("dfs.datanode." + key, node.name() + ":0");
      }
      DataNode.createDataNode(new String[0], conf);
    }
    // A DataNode takes no blocks until a heartbeat has told of its storage.
    for (NameNode nameNode : nameNodes) {
      await("DataNodes", () -> nodesWithStorage(nameNode), nodes.size());
    }
    makeFolders();
  }

  private NameNode startNameNode() throws IOException {
    if (!Files.exists(layout.nameNode().resolve("current/VERSION"))) {
      NameNode.format(new HdfsConfiguration());
    }
    return NameNode.createNameNode(new String[0], new HdfsConfiguration());
  }

  private static int nodesWithStorage(NameNode nameNode) {
    return (int)
        nameNode.getNamesystem().getBlockManager().getDatanodeManager().getDatanodes().stream()
            .filter(node -> node.getCapacity() > 0 && node.checkBlockReportReceived())
            .count();
  }

  private static void makeFolders() throws IOException {
    String user = System.getProperty("user.name");
    try (FileSystem hdfs = FileSystem.newInstance(new HdfsConfiguration())) {
      // Anyone may write at the top, so that examples can use paths such as /survey.
      for (String shared : List.of("/", "/tmp", "/tmp/logs", "/user")) {
        FileSystem.mkdirs(
            hdfs, new org.apache.hadoop.fs.Path(shared), new FsPermission((short) 01777));
      }
      var home = new org.apache.hadoop.fs.Path("/user", user);
      hdfs.mkdirs(home);
      hdfs.setOwner(home, user, null);
    }
  }

  private void startYarn() throws IOException, InterruptedException {
    ResourceManager resourceManager =
        Standby.isConfigured()
            ? Standby.startResourceManagers()
            : start(new ResourceManager(), new YarnConfiguration());
    for (Node node : nodes) {
      Configuration conf = new YarnConfiguration();
      conf.set("yarn.nodemanager.hostname", node.name());
      for (String key : List.of("address", "localizer.address", "webapp.address")) {
        conf.set("yarn.nodemanager." + key, node.name() + ":0");
      }
      conf.set("yarn.nodemanager.local-dirs", layout.node(node).resolve("local").toString());
      conf.set("yarn.nodemanager.log-dirs", layout.node(node).resolve("logs").toString());
      listEnvironment(conf, node);
      start(new NodeManager(), conf);
    }
    await(
        "NodeManagers",
        () -> resourceManager.getResourceScheduler().getNumClusterNodes(),
        nodes.size());
  }

  /** Hadoop 3.1 knows only the list of variables, and not a key for each. */
  private static void listEnvironment(Configuration conf, Node node) {
    String key = YarnConfiguration.NM_ADMIN_USER_ENV;
    StringJoiner list = new StringJoiner(",").add(conf.getRaw(key));
    list.add("SPARK_LOCAL_HOSTNAME=" + node.name()).add("SPARK_LOCAL_IP=" + node.address());
    conf.getPropsWithPrefix(key + ".")
        .forEach(
            (name, value) -> {
              list.add(name + "=" + value);
              conf.unset(key + "." + name);
            });
    conf.set(key, list.toString());
  }

  static <S extends Service> S start(S service, Configuration conf) {
    service.init(conf);
    service.start();
    return service;
  }

  private static void await(String daemons, IntSupplier count, int wanted)
      throws IOException, InterruptedException {
    Instant limit = Instant.now().plus(JOIN_LIMIT);
    while (count.getAsInt() < wanted) {
      if (Instant.now().isAfter(limit)) {
        throw new IOException(count.getAsInt() + " of " + wanted + " " + daemons + " joined");
      }
      Thread.sleep(50);
    }
  }
}
