package io.skytile.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.ha.HAServiceProtocol.RequestSource;
import org.apache.hadoop.ha.HAServiceProtocol.StateChangeRequestInfo;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;

/**
 * Pairs of NameNodes and ResourceManagers. Each pair shares its state through a folder, and fails
 * over on {@code hdfs haadmin} or {@code yarn rmadmin}. The first of each starts as the active one.
 */
final class Standby {
  static final String SERVICE = "testbed";

  private static final List<String> NAME_NODES = List.of("nn1", "nn2");
  private static final List<String> RESOURCE_MANAGERS = List.of("rm1", "rm2");
  private static final String RM = "yarn.resourcemanager.";
  private static final StateChangeRequestInfo BY_HAND =
      new StateChangeRequestInfo(RequestSource.REQUEST_BY_USER);

  private Standby() {}

  static List<String> nameNodeKeys(String key) {
    return NAME_NODES.stream().map(id -> key + "." + SERVICE + "." + id).toList();
  }

  static List<String> resourceManagerKeys(String key) {
    return RESOURCE_MANAGERS.stream().map(id -> key + "." + id).toList();
  }

  static boolean isConfigured() {
    return SERVICE.equals(new HdfsConfiguration().get("dfs.nameservices"));
  }

  static Map<String, String> siteSettings(Layout layout) {
    Map<String, String> values = new HashMap<>();
    values.put("dfs.nameservices", SERVICE);
    values.put("dfs.ha.namenodes." + SERVICE, String.join(",", NAME_NODES));
    values.put(
        "dfs.client.failover.proxy.provider." + SERVICE,
        "org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider");
    values.put("dfs.namenode.shared.edits.dir", uri(layout.nameNode().resolve("edits")));
    values.put("dfs.ha.fencing.methods", "shell(true)");
    values.put(RM + "ha.enabled", "true");
    values.put(RM + "ha.automatic-failover.enabled", "false");
    values.put(RM + "ha.rm-ids", String.join(",", RESOURCE_MANAGERS));
    resourceManagerKeys(RM + "hostname").forEach(key -> values.put(key, "localhost"));
    values.put(RM + "cluster-id", SERVICE);
    values.put(RM + "recovery.enabled", "true");
    values.put(RM + "fs.state-store.uri", uri(layout.run().resolve("applications")));
    // By default, NodeManagers and masters would look for the other one only every 30 s.
    values.put(RM + "connect.retry-interval.ms", "1000");
    values.put(RM + "work-preserving-recovery.scheduling-wait-ms", "2000");
    return values;
  }

  static List<NameNode> startNameNodes(Layout layout) throws IOException {
    Path first = layout.nameNode().resolve(NAME_NODES.get(0));
    if (!Files.exists(first.resolve("current/VERSION"))) {
      NameNode.format(nameNodeConf(layout, NAME_NODES.get(0)));
      FileUtils.copyDirectory(
          first.toFile(), layout.nameNode().resolve(NAME_NODES.get(1)).toFile());
    }
    List<NameNode> pair = new ArrayList<>();
    for (String id : NAME_NODES) {
      pair.add(NameNode.createNameNode(new String[0], nameNodeConf(layout, id)));
    }
    pair.get(0).getRpcServer().transitionToActive(BY_HAND);
    return pair;
  }

  /** Returns the active one. */
  static ResourceManager startResourceManagers() throws IOException {
    List<ResourceManager> pair = new ArrayList<>();
    for (String id : RESOURCE_MANAGERS) {
      Configuration conf = new YarnConfiguration();
      conf.set(RM + "ha.id", id);
      ResourceManager resourceManager = new ResourceManager();
      Daemons.start(resourceManager, conf);
      pair.add(resourceManager);
    }
    pair.get(0).getRMContext().getRMAdminService().transitionToActive(BY_HAND);
    return pair.get(0);
  }

  private static Configuration nameNodeConf(Layout layout, String id) {
    Configuration conf = new HdfsConfiguration();
    conf.set("dfs.nameservice.id", SERVICE);
    conf.set("dfs.ha.namenode.id", id);
    conf.set("dfs.namenode.name.dir", uri(layout.nameNode().resolve(id)));
    return conf;
  }

  private static String uri(Path folder) {
    return "file://" + folder;
  }
}
