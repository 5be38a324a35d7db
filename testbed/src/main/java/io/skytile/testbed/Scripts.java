package io.skytile.testbed;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes the commands in a testbed's {@code bin}. They run Hadoop's and Spark's own classes. */
final class Scripts {
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  /** These JVMs spend their time loading classes, not in hot loops. */
  static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  private static final String YARN_CLI = "org.apache.hadoop.yarn.client.cli.";
  private static final Map<String, String> YARN =
      Map.of(
          "jar", "org.apache.hadoop.util.RunJar",
          "application", YARN_CLI + "ApplicationCLI application",
          "applicationattempt", YARN_CLI + "ApplicationCLI applicationattempt",
          "container", YARN_CLI + "ApplicationCLI container",
          "logs", YARN_CLI + "LogsCLI",
          "node", YARN_CLI + "NodeCLI",
          "queue", YARN_CLI + "QueueCLI",
          "rmadmin", YARN_CLI + "RMAdminCLI",
          "version", "org.apache.hadoop.util.VersionInfo");
  private static final Map<String, String> HDFS =
      Map.of(
          "dfs", "org.apache.hadoop.fs.FsShell",
          "crypto", "org.apache.hadoop.hdfs.tools.CryptoAdmin",
          "ec", "org.apache.hadoop.hdfs.tools.ECAdmin",
          "haadmin", "org.apache.hadoop.hdfs.tools.DFSHAAdmin",
          "dfsadmin", "org.apache.hadoop.hdfs.tools.DFSAdmin",
          "fsck", "org.apache.hadoop.hdfs.tools.DFSck",
          "getconf", "org.apache.hadoop.hdfs.tools.GetConf");

  private final Layout layout;
  private final Settings settings;

  Scripts(Layout layout, Settings settings) {
    this.layout = layout;
    this.settings = settings;
  }

  void write() throws IOException {
    script("hdfs", hadoopCommand("hdfs", HDFS));
    script("yarn", hadoopCommand("yarn", YARN));
    script(
        "skytile",
        "export SKYTILE_OPTS=\"%s ${SKYTILE_OPTS:-}\"\nexec %s \"$@\"\n"
            .formatted(networkFlags(), quote(settings.launcher())));
    if (settings.yarn()) {
      linkSparkHome();
      script(
          "spark-submit",
          """
          export SPARK_HOME=%s SPARK_SCALA_VERSION=2.13 SPARK_LOCAL_IP=127.0.0.1
          exec %s %s --add-modules=jdk.incubator.vector \\
            --add-opens=java.base/java.nio=ALL-UNNAMED --add-opens=java.base/sun.nio.ch=ALL-UNNAMED \\
            -cp "$HADOOP_CONF_DIR:$SPARK_HOME/jars/*" org.apache.spark.deploy.SparkSubmit "$@"
          """
              .formatted(layout.spark(), quote(JAVA), clientFlags()));
    }
  }

  private String hadoopCommand(String name, Map<String, String> tools) {
    Map<String, String> sorted = new TreeMap<>(tools);
    StringBuilder text = new StringBuilder("case \"${1:-}\" in\n");
    sorted.forEach((verb, tool) -> text.append("  %s) tool='%s' ;;\n".formatted(verb, tool)));
    return text
        + """
          *) echo 'Usage: %s %s ...' >&2; exit 2 ;;
        esac
        shift
        # shellcheck disable=SC2086
        exec %s %s ${HADOOP_CLIENT_OPTS:-} -cp %s $tool "$@"
        """
            .formatted(
                name,
                String.join("|", sorted.keySet()),
                quote(JAVA),
                clientFlags(),
                quote(layout.conf() + ":" + settings.hadoopJars().resolve("*")));
  }

  /** A Spark installation with none of skytile in it. */
  private void linkSparkHome() throws IOException {
    Path jars = Files.createDirectories(layout.spark().resolve("jars"));
    try (DirectoryStream<Path> stale = Files.newDirectoryStream(jars)) {
      for (Path link : stale) {
        Files.delete(link);
      }
    }
    try (DirectoryStream<Path> runtime = Files.newDirectoryStream(settings.runtime(), "*.jar")) {
      for (Path jar : runtime) {
        String name = jar.getFileName().toString();
        if (!name.startsWith("skytile-") && !name.startsWith("picocli-")) {
          Files.createSymbolicLink(jars.resolve(name), jar);
        }
      }
    }
  }

  private void script(String name, String body) throws IOException {
    String head = "#!/bin/sh\nexport HADOOP_CONF_DIR=" + layout.conf() + "\nunset YARN_CONF_DIR\n";
    // Java 17 reads an argument with an accent rightly only under a UTF-8 locale.
    head +=
        "case $(locale charmap 2>&1) in *' '* | ANSI* | *ASCII | '') export LC_ALL=C.UTF-8 ;; esac\n";
    if (settings.secure()) {
      head += "export KRB5CCNAME=\"${KRB5CCNAME:-" + layout.ticketCache() + "}\"\n";
    }
    Path script = Files.writeString(layout.bin().resolve(name), head + body);
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  private String networkFlags() {
    return String.join(" ", layout.networkFlags(settings.secure()));
  }

  private String clientFlags() {
    return String.join(" ", QUICK_START) + " " + networkFlags();
  }

  private static String quote(Object word) {
    return "'" + word.toString().replace("'", "'\\''") + "'";
  }
}
