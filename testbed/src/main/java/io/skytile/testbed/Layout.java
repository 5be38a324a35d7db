package io.skytile.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Where things lie in a testbed's folder. */
record Layout(Path root) {
  /** Every name that the testbed writes at the top of its folder. */
  static final List<String> ENTRIES =
      List.of("bin", "conf", "kerberos", "keys", "logs", "namenode", "nodes", "run", "spark");

  static Layout of(Path folder) throws IOException {
    Path root = folder.toAbsolutePath().normalize();
    // Hadoop splits these paths at commas and writes them unquoted into launch scripts.
    if (!root.toString().matches("[\\w./+@-]+")) {
      throw new IOException(
          "Hadoop's daemons cannot work in "
              + root
              + ". Choose a path of letters, digits and . _ + - alone.");
    }
    return new Layout(root);
  }

  boolean isTestbed() {
    return Files.isRegularFile(marker());
  }

  Path marker() {
    return root.resolve(".skytile-testbed");
  }

  Path bin() {
    return root.resolve("bin");
  }

  Path conf() {
    return root.resolve("conf");
  }

  Path hosts() {
    return conf().resolve("hosts");
  }

  Path topology() {
    return conf().resolve("topology");
  }

  Path krb5() {
    return conf().resolve("krb5.conf");
  }

  Path kerberos() {
    return root.resolve("kerberos");
  }

  Path ticketCache() {
    return kerberos().resolve("user.ccache");
  }

  Path keys() {
    return root.resolve("keys");
  }

  Path log() {
    return root.resolve("logs/daemons.log");
  }

  Path nameNode() {
    return root.resolve("namenode");
  }

  Path nodes() {
    return root.resolve("nodes");
  }

  Path node(Node node) {
    return nodes().resolve(node.name());
  }

  Path spark() {
    return root.resolve("spark");
  }

  Path run() {
    return root.resolve("run");
  }

  Path pid() {
    return run().resolve("daemons.pid");
  }

  Path ready() {
    return run().resolve("ready");
  }

  Path failure() {
    return run().resolve("failure");
  }

  /** A copy of this program, which a rebuild cannot change under the running daemons. */
  Path jar() {
    return run().resolve("skytile-testbed.jar");
  }

  /** What every JVM needs to see the testbed's hosts. */
  List<String> networkFlags(boolean secure) {
    List<String> flags = new ArrayList<>();
    flags.add("-Djava.net.preferIPv4Stack=true");
    flags.add("-Djdk.net.hosts.file=" + hosts());
    if (secure) {
      flags.add("-Djava.security.krb5.conf=" + krb5());
    }
    return flags;
  }
}
