package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** Real daemons for an integration test, started as a user starts them. Needs the built jars. */
public final class Testbed implements AutoCloseable {
  public static final Path JAR = Shared.ROOT.resolve("cli/target/skytile.jar").toAbsolutePath();
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private final Path folder;
  private final Configuration conf = new YarnConfiguration();

  private Testbed(Path folder) {
    this.folder = folder;
    for (String site : List.of("core-site", "hdfs-site", "yarn-site", "ssl-client")) {
      Path file = folder.resolve("conf/" + site + ".xml");
      if (Files.exists(file)) {
        conf.addResource(new org.apache.hadoop.fs.Path(file.toUri()));
      }
    }
  }

  /** Takes the options of {@code testbed start}; blocks are 1 MiB. */
  public static Testbed start(Path folder, String... options) throws Exception {
    List<Object> words = new ArrayList<>(List.of("testbed", "start", folder, "--block-size", "1m"));
    words.addAll(List.of(options));
    skytile(words.toArray()).succeed();
    return new Testbed(folder);
  }

  /** Runs the jar with no cluster set up. */
  public static Command skytile(Object... words) throws IOException {
    return Command.start(Map.of(), List.of(JAVA, "-XX:+UseSerialGC", "-jar", JAR), words);
  }

  public Path folder() {
    return folder;
  }

  /** For a client in this JVM. */
  public Configuration conf() {
    return conf;
  }

  public DistributedFileSystem hdfs() throws IOException {
    return (DistributedFileSystem) FileSystem.get(conf);
  }

  /** Runs one of the testbed's own commands: yarn, hdfs or spark-submit. */
  public Command bin(String name, Object... words) throws IOException {
    return Command.start(Map.of(), List.of(folder.resolve("bin/" + name)), words);
  }

  public Command yarnJar(Object... words) throws IOException {
    return yarnJar(Map.of(), words);
  }

  public Command yarnJar(Map<String, String> environment, Object... words) throws IOException {
    return Command.start(environment, List.of(folder.resolve("bin/yarn"), "jar", JAR), words);
  }

  /** Runs a command in one process, on the testbed's files. */
  public Command embedded(Object... words) throws IOException {
    List<Object> java = new ArrayList<>(List.of(JAVA, "-XX:+UseSerialGC"));
    java.addAll(networkFlags());
    java.addAll(List.of("-jar", JAR));
    return Command.start(
        Map.of(
            "HADOOP_CONF_DIR", folder.resolve("conf").toString(),
            "KRB5CCNAME", folder.resolve("kerberos/user.ccache").toString()),
        java,
        words);
  }

  /** Writes a file with one replica of every block on each of the named nodes. */
  public void put(String path, byte[] bytes, String... nodes) throws IOException {
    List<InetSocketAddress> favoured = new ArrayList<>();
    for (String node : nodes) {
      DatanodeInfo info = dataNode(node);
      favoured.add(InetSocketAddress.createUnresolved(info.getIpAddr(), info.getXferPort()));
    }
    var file = new org.apache.hadoop.fs.Path(null, null, path);
    try (OutputStream out =
        hdfs()
            .create(
                file,
                FsPermission.getFileDefault(),
                false,
                1 << 16,
                (short) nodes.length,
                hdfs().getDefaultBlockSize(),
                null,
                favoured.toArray(InetSocketAddress[]::new))) {
      out.write(bytes);
    }
  }

  /** Writes a file where and how its folder has it, as in an erasure-coded one. */
  void write(String path, byte[] bytes) throws IOException {
    try (OutputStream out = hdfs().create(new org.apache.hadoop.fs.Path(path))) {
      out.write(bytes);
    }
  }

  /** Makes a folder with the one erasure coding that three nodes can hold. */
  void makeCodedFolder(String path) throws IOException {
    String policy = "XOR-2-1-1024k";
    var coded = new org.apache.hadoop.fs.Path(path);
    hdfs().enableErasureCodingPolicy(policy);
    hdfs().mkdirs(coded);
    hdfs().setErasureCodingPolicy(coded, policy);
  }

  /** Options that show the top folder {@code /NAME} as {@code /view}, beside the home folders. */
  List<String> mountedAsView(String name) {
    String hdfs = conf.get("fs.defaultFS");
    return List.of(
        "-Dfs.defaultFS=viewfs://site/",
        "-Dfs.viewfs.mounttable.site.link./view=" + hdfs + "/" + name,
        "-Dfs.viewfs.mounttable.site.link./user=" + hdfs + "/user");
  }

  /** Gathers the daemons of another Hadoop version, and returns the option that starts them. */
  static String hadoopJars(String version, Path jars) throws Exception {
    Command.start(
            Map.of(),
            List.of("mvn", "-B", "-q", "-f", Shared.ROOT.resolve("testbed/pom.xml")),
            List.of("-Dtestbed.hadoop.version=" + version, "-Dtestbed.jars=" + jars),
            "dependency:copy-dependencies@daemons")
        .succeed();
    return "--hadoop-jars=" + jars;
  }

  public byte[] read(String path) throws IOException {
    try (var in = hdfs().open(new org.apache.hadoop.fs.Path(null, null, path))) {
      return in.readAllBytes();
    }
  }

  /** The names in a folder of HDFS, hidden ones too. */
  public List<String> list(String path) throws IOException {
    var parent = new org.apache.hadoop.fs.Path(path);
    return hdfs().exists(parent)
        ? Stream.of(hdfs().listStatus(parent)).map(file -> file.getPath().getName()).toList()
        : List.of();
  }

  DatanodeInfo dataNode(String node) throws IOException {
    return Arrays.stream(hdfs().getDataNodeStats())
        .filter(info -> info.getHostName().equals(node))
        .findFirst()
        .orElseThrow();
  }

  public List<String> networkFlags() {
    return List.of(
        "-Djava.net.preferIPv4Stack=true",
        "-Djdk.net.hosts.file=" + folder.resolve("conf/hosts"),
        "-Djava.security.krb5.conf=" + folder.resolve("conf/krb5.conf"));
  }

  ProcessHandle daemons() throws IOException {
    long pid = Long.parseLong(Files.readString(folder.resolve("run/daemons.pid")).strip());
    return ProcessHandle.of(pid).orElseThrow();
  }

  @Override
  public void close() throws Exception {
    List<ProcessHandle> processes =
        Stream.concat(Stream.of(daemons()), daemons().descendants()).toList();
    skytile("testbed", "stop", folder).succeed();
    // A process that has ended has no command, even before its parent reaps it.
    assertThat(processes).noneMatch(process -> process.info().command().isPresent());
  }
}
