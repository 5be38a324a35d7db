package io.skytile.testbed;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The cluster that is asked for.
 *
 * @param standby whether there is a second NameNode and a second ResourceManager
 * @param launcher the {@code skytile} script that {@code bin/skytile} runs
 * @param runtime skytile's {@code lib} folder, from which {@code bin/spark-submit} takes Spark
 * @param overrides Hadoop settings that replace the testbed's own
 */
record Settings(
    List<Node> nodes,
    long blockSize,
    int replication,
    int nodeMemoryMb,
    int nodeCores,
    boolean yarn,
    boolean secure,
    boolean standby,
    boolean keyServer,
    Path hadoopJars,
    Path launcher,
    Path runtime,
    Map<String, String> overrides) {

  private static final String OVERRIDE = "-D";

  static Settings parse(List<String> pairs) {
    Map<String, String> own = new LinkedHashMap<>();
    Map<String, String> overrides = new LinkedHashMap<>();
    for (String pair : pairs) {
      String[] parts = pair.split("=", 2);
      if (parts[0].startsWith(OVERRIDE)) {
        overrides.put(parts[0].substring(OVERRIDE.length()), parts[1]);
      } else {
        own.put(parts[0], parts[1]);
      }
    }
    int nodes = Integer.parseInt(required(own, "nodes"));
    return new Settings(
        IntStream.rangeClosed(1, nodes).mapToObj(Node::new).toList(),
        Long.parseLong(required(own, "block-size")),
        Integer.parseInt(required(own, "replication")),
        Integer.parseInt(required(own, "node-memory")),
        Integer.parseInt(required(own, "node-cores")),
        Boolean.parseBoolean(required(own, "yarn")),
        Boolean.parseBoolean(required(own, "secure")),
        Boolean.parseBoolean(required(own, "standby")),
        Boolean.parseBoolean(required(own, "key-server")),
        Path.of(required(own, "hadoop-jars")),
        Path.of(required(own, "launcher")),
        Path.of(required(own, "runtime")),
        overrides);
  }

  private static String required(Map<String, String> values, String name) {
    return Objects.requireNonNull(values.get(name), name);
  }
}
