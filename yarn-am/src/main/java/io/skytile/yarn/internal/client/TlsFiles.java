package io.skytile.yarn.internal.client;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.ssl.SSLFactory;

/**
 * What a container needs to trust the servers that the client trusts, such as a key server. Hadoop
 * keeps that in a file of its own, which the site's other settings do not include.
 */
final class TlsFiles {
  /** Names in a container's folder. */
  static final String SETTINGS = SSLFactory.SSL_CLIENT_CONF_DEFAULT;

  static final String TRUST_STORE = "ssl-truststore";

  private static final String LOCATION = "ssl.client.truststore.location";
  private static final String PASSWORD = "ssl.client.truststore.password";

  private final Configuration tls;
  private final boolean ownFile;

  TlsFiles(Configuration conf) {
    tls = SSLFactory.readSSLConfiguration(conf, SSLFactory.Mode.CLIENT);
    // Without that file, Hadoop looks among the other settings.
    ownFile = tls != conf;
  }

  boolean isConfigured() {
    return ownFile || tls.get(LOCATION) != null;
  }

  /** Empty if the client has none; the nodes may still have one under the same path. */
  Optional<File> trustStore() {
    return Optional.of(new File(tls.get(LOCATION, "")))
        .filter(file -> file.isFile() && file.canRead());
  }

  void writeSettings(OutputStream out) throws IOException {
    Configuration shipped = new Configuration(false);
    for (Map.Entry<String, String> entry : tls) {
      String key = entry.getKey();
      if (ownFile || key.startsWith("ssl.client.") || key.startsWith("hadoop.ssl.")) {
        shipped.set(key, entry.getValue());
      }
    }
    if (trustStore().isPresent()) {
      shipped.set(LOCATION, TRUST_STORE);
      // It may come from a credential provider on the client's disk.
      char[] password = tls.getPassword(PASSWORD);
      if (password != null) {
        shipped.set(PASSWORD, new String(password));
      }
    }
    shipped.writeXml(out);
  }
}
