package io.skytile.formats.internal.registry;

import org.apache.hadoop.conf.Configuration;

/** What a job asks of every image that it opens. It travels in Hadoop's configuration. */
public final class ReadSettings {
  /** A stored value that is missing, beside what each file says. */
  public static final String NODATA = "skytile.input.nodata";

  /** The card of a master frame. Its values are computed, so a raw frame's nodata is none there. */
  public static final String MASTER_KEY = "MASTER_V";

  private static final String PLAIN_ALPHA = "skytile.input.plain.alpha";

  private ReadSettings() {}

  /** For a job that copies or draws the alpha band itself, and so keeps the colours beneath it. */
  public static void leaveAlpha(Configuration conf) {
    conf.set(PLAIN_ALPHA, "true");
  }

  static boolean appliesAlpha(Configuration conf) {
    return conf.get(PLAIN_ALPHA) == null;
  }
}
