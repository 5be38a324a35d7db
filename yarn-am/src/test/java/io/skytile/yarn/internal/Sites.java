package io.skytile.yarn.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** What tests without a cluster share. */
public final class Sites {
  /** Only a hang takes this long. */
  private static final Duration LIMIT = Duration.ofMinutes(1);

  private Sites() {}

  /** A site whose files lie on the local disk, where a flush shows at once. Nothing listens. */
  public static Configuration local() {
    Configuration conf = new YarnConfiguration();
    conf.set(YarnConfiguration.RM_HOSTNAME, "127.0.0.1");
    conf.set("fs.file.impl", RawLocalFileSystem.class.getName());
    conf.setBoolean("fs.file.impl.disable.cache", true);
    return conf;
  }

  public static Staging staging(Path folder) throws IOException {
    return Staging.at(new org.apache.hadoop.fs.Path(folder.toUri()), local());
  }

  public static void await(String what, Callable<Boolean> condition) throws Exception {
    for (Instant limit = Instant.now().plus(LIMIT); !condition.call(); Thread.sleep(10)) {
      if (Instant.now().isAfter(limit)) {
        throw new AssertionError("Waited in vain for " + what);
      }
    }
  }
}
