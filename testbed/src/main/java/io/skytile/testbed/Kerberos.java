package io.skytile.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.minikdc.MiniKdc;
import org.apache.kerby.kerberos.kerb.KrbException;
import org.apache.kerby.kerberos.kerb.client.KrbClient;

/** A realm with one principal for all daemons, and one for the user who started the testbed. */
final class Kerberos {
  private static final String REALM = "SKYTILE.TEST";

  /** Not localhost: Hadoop would then bind each socket to it, after {@link NodeSockets} has. */
  private static final String DAEMON = "hadoop/node1";

  private static final String WEB = "HTTP/localhost";

  private Kerberos() {}

  static String userPrincipal() {
    return System.getProperty("user.name") + "@" + REALM;
  }

  static Path userKeytab(Layout layout) {
    return layout.kerberos().resolve("user.keytab");
  }

  static Map<String, String> siteSettings(Layout layout) {
    String principal = DAEMON + "@" + REALM;
    String keytab = daemonKeytab(layout).toString();
    Map<String, String> values = new HashMap<>();
    values.put("hadoop.security.authentication", "kerberos");
    for (String daemon : List.of("dfs.namenode", "dfs.datanode")) {
      values.put(daemon + ".kerberos.principal", principal);
      values.put(daemon + ".keytab.file", keytab);
    }
    for (String daemon : List.of("yarn.resourcemanager", "yarn.nodemanager")) {
      values.put(daemon + ".principal", principal);
      values.put(daemon + ".keytab", keytab);
    }
    values.put("dfs.web.authentication.kerberos.principal", WEB + "@" + REALM);
    values.put("dfs.web.authentication.kerberos.keytab", keytab);
    values.put("dfs.block.access.token.enable", "true");
    values.put("dfs.data.transfer.protection", "authentication");
    // A secure DataNode otherwise insists on HTTPS or on ports that need root.
    values.put("ignore.secure.ports.for.testing", "true");
    return values;
  }

  /** Starts the KDC, and leaves a keytab and a ticket for the user. */
  static void start(Layout layout) throws Exception {
    FileUtil.fullyDelete(layout.kerberos().toFile());
    Files.createDirectories(layout.kerberos());
    Files.setPosixFilePermissions(layout.kerberos(), PosixFilePermissions.fromString("rwx------"));
    Properties conf = MiniKdc.createConf();
    conf.setProperty(MiniKdc.ORG_NAME, "SKYTILE");
    conf.setProperty(MiniKdc.ORG_DOMAIN, "TEST");
    MiniKdc kdc = new MiniKdc(conf, layout.kerberos().toFile());
    kdc.start();
    Files.copy(kdc.getKrb5conf().toPath(), layout.krb5(), StandardCopyOption.REPLACE_EXISTING);
    kdc.createPrincipal(daemonKeytab(layout).toFile(), DAEMON, WEB);
    kdc.createPrincipal(userKeytab(layout).toFile(), System.getProperty("user.name"));
    storeTicket(layout);
  }

  private static void storeTicket(Layout layout) throws IOException {
    try {
      KrbClient client = new KrbClient(layout.conf().toFile());
      client.setAllowUdp(false);
      client.init();
      client.storeTicket(
          client.requestTgt(userPrincipal(), userKeytab(layout).toFile()),
          layout.ticketCache().toFile());
    } catch (KrbException e) {
      throw new IOException("no ticket for " + userPrincipal() + ": " + e.getMessage(), e);
    }
  }

  private static Path daemonKeytab(Layout layout) {
    return layout.kerberos().resolve("daemons.keytab");
  }
}
