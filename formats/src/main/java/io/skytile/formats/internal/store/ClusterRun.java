package io.skytile.formats.internal.store;

import org.apache.hadoop.conf.Configuration;

/** Which attempt of which cluster application a configuration belongs to. */
public final class ClusterRun {
  /** Holds ID.ATTEMPT in an application's master, and nothing elsewhere. */
  public static final String KEY = "skytile.run";

  private ClusterRun() {}

  /** Empty outside a master. */
  public static String application(Configuration conf) {
    String run = conf.get(KEY, "");
    return run.substring(0, Math.max(0, run.lastIndexOf('.')));
  }

  /** Whether an earlier master of the same application has died. */
  public static boolean isLaterAttempt(Configuration conf) {
    String run = conf.get(KEY, "");
    return !run.isEmpty() && !run.endsWith(".1");
  }
}
