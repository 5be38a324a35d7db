package io.skytile.cli.cluster;

import io.skytile.cli.entry.Installation;
import io.skytile.cli.run.BaseCommand;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Session;
import io.skytile.yarn.internal.Amounts;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile testbed}. The daemons' jars clash with Spark's, so it runs another JVM. */
@Command(
    name = "testbed",
    description = "Start or stop real HDFS and YARN daemons on this machine's loopback addresses.",
    mixinStandardHelpOptions = true,
    subcommands = {TestbedCommand.Start.class, TestbedCommand.Stop.class})
public final class TestbedCommand {
  private TestbedCommand() {}

  @Command(
      name = "start",
      description = "Start a cluster in DIR. DIR/bin gets yarn, hdfs, spark-submit and skytile.",
      footer = {
        "  skytile testbed start /tmp/cluster",
        "  skytile testbed start /tmp/secure --kerberos --nodes 2 --block-size 1m"
      })
  static final class Start extends BaseCommand {
    private static final int MAX_NODES = 32;
    private static final long MIN_BLOCK_BYTES = 1 << 20;
    private static final int CHECKSUM_BYTES = 512;

    @Parameters(paramLabel = "DIR", description = "Its folder. Files of an earlier start are kept.")
    private Path folder;

    @Option(names = "--nodes", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int nodes = 3;

    @Option(names = "--block-size", paramLabel = "SIZE", description = "Default: ${DEFAULT-VALUE}.")
    private String blockSize = "8m";

    @Option(names = "--replication", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int replication = 1;

    @Option(
        names = "--node-memory",
        paramLabel = "SIZE",
        description = "What each node offers YARN (default: ${DEFAULT-VALUE}).")
    private String nodeMemory = "8g";

    @Option(
        names = "--node-cores",
        paramLabel = "N",
        description = "Likewise (default: ${DEFAULT-VALUE}).")
    private int nodeCores = 6;

    @Option(names = "--hdfs-only", description = "Start no YARN, which is quicker.")
    private boolean hdfsOnly;

    @Option(names = "--kerberos", description = "Secure the cluster with a KDC of its own.")
    private boolean kerberos;

    @Option(names = "--ha", description = "Add a standby NameNode and a standby ResourceManager.")
    private boolean standby;

    @Option(
        names = "--key-server",
        description = "Serve the key 'testbed' for encryption zones, over TLS.")
    private boolean keyServer;

    @Option(
        names = "--hadoop-jars",
        paramLabel = "DIR",
        description = "Run the daemons of another Hadoop version, from this folder of jars.")
    private @Nullable Path hadoopJars;

    @Override
    protected int run(Session session) throws IOException {
      if (nodes < 1 || nodes > MAX_NODES || nodeCores < 1) {
        throw usage("--nodes must be from 1 to " + MAX_NODES + ", and --node-cores at least 1.");
      }
      if (replication < 1 || replication > nodes) {
        throw usage(
            "--replication must be from 1 to the number of nodes, not " + replication + ".");
      }
      if (kerberos && (standby || keyServer)) {
        throw usage("--kerberos goes with neither --ha nor --key-server. Start two testbeds.");
      }
      long blockBytes = bytes("--block-size", blockSize, 1);
      if (blockBytes < MIN_BLOCK_BYTES || blockBytes % CHECKSUM_BYTES != 0) {
        throw usage(
            "--block-size must be at least 1m and a multiple of 512, not " + blockSize + ".");
      }
      long memoryMb = bytes("--node-memory", nodeMemory, 1 << 20) >> 20;
      if (memoryMb < 1024 || memoryMb > Integer.MAX_VALUE) {
        throw usage(
            "--node-memory must be a machine's memory, at least 1g, not " + nodeMemory + ".");
      }
      Installation home = Installation.locate();
      Path jars = hadoopJars == null ? new File(home.testbed(), "lib").toPath() : hadoopJars;
      List<String> words = new ArrayList<>(List.of("start", folder.toString()));
      words.add("nodes=" + nodes);
      words.add("block-size=" + blockBytes);
      words.add("replication=" + replication);
      words.add("node-memory=" + memoryMb);
      words.add("node-cores=" + nodeCores);
      words.add("yarn=" + !hdfsOnly);
      words.add("secure=" + kerberos);
      words.add("standby=" + standby);
      words.add("key-server=" + keyServer);
      words.add("hadoop-jars=" + jars.toAbsolutePath());
      words.add("launcher=" + home.launcher());
      words.add("runtime=" + home.lib());
      settings().forEach((key, value) -> words.add("-D" + key + "=" + value));
      return runTestbed(words, session, quiet());
    }

    private long bytes(String option, String text, long bareUnit) {
      try {
        return Amounts.bytes(text, bareUnit);
      } catch (IllegalArgumentException wrong) {
        throw usage(option + " " + wrong.getMessage() + ".");
      }
    }
  }

  @Command(
      name = "stop",
      description = "End the daemons and all containers. The files in DIR stay.",
      footer = "  skytile testbed stop /tmp/cluster")
  static final class Stop extends BaseCommand {
    @Parameters(paramLabel = "DIR", description = "The folder given to start.")
    private Path folder;

    @Override
    protected int run(Session session) throws IOException {
      return runTestbed(List.of("stop", folder.toString()), session, quiet());
    }
  }

  private static int runTestbed(List<String> arguments, Session session, boolean quiet)
      throws IOException {
    File testbed = Installation.locate().testbed();
    File jar = new File(testbed, "skytile-testbed.jar");
    if (!jar.isFile()) {
      throw new IOException(
          "The testbed's daemons are not in "
              + testbed
              + ". Run './skytile testbed' in a checkout of the sources, which builds them;"
              + " this installation can then use that cluster.");
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-cp", jar + File.pathSeparator + new File(testbed, "lib/*")));
    command.add("io.skytile.testbed.Main");
    command.addAll(arguments);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
    try {
      if (process.waitFor() != 0) {
        session.err().print(output);
        return ExitCode.FAILED;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for the testbed");
    }
    if (!quiet) {
      session.out().print(output);
    }
    return ExitCode.DONE;
  }
}
