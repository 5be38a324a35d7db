package io.skytile.yarn.internal.client;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** The client's view of the cluster, as one file for containers. */
final class SiteFile {
  private SiteFile() {}

  /** Whether neither the site nor the user has set the key. */
  static boolean isDefault(Configuration conf, String key) {
    String[] sources = conf.getPropertySources(key);
    return sources == null || sources[sources.length - 1].endsWith("-default.xml");
  }

  /** Values keep their variables, which a node may expand differently. */
  static void write(Configuration conf, OutputStream out) throws IOException {
    Configuration site = new Configuration(false);
    for (Map.Entry<String, String> entry : conf) {
      if (!isDefault(conf, entry.getKey())) {
        site.set(entry.getKey(), entry.getValue());
      }
    }
    site.writeXml(out);
  }
}
