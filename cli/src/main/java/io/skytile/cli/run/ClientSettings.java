package io.skytile.cli.run;

import io.skytile.formats.internal.store.ClusterRun;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * Texts that only the submitting client can read, such as a small file on its disk. It notes them
 * while it prepares the job, and the master finds them when it prepares the job again.
 */
public final class ClientSettings {
  private static final String PREFIX = "skytile.client.";

  private ClientSettings() {}

  public static boolean inMaster(Configuration conf) {
    return conf.get(ClusterRun.KEY) != null;
  }

  public static void put(Configuration conf, String name, String text) {
    conf.set(PREFIX + encoded(name), encoded(text));
  }

  public static Optional<String> get(Configuration conf, String name) {
    return Optional.ofNullable(conf.get(PREFIX + encoded(name)))
        .map(text -> new String(Base64.getUrlDecoder().decode(text), StandardCharsets.UTF_8));
  }

  /** What must reach the master's configuration. */
  public static Map<String, String> all(Configuration conf) {
    return conf.getValByRegex("^" + PREFIX);
  }

  /** XML cannot hold every character, and Hadoop would expand ${...}. */
  private static String encoded(String text) {
    return Base64.getUrlEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
  }
}
