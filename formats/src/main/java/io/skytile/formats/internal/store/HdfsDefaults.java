package io.skytile.formats.internal.store;

import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;

/** Settings of the HDFS client that suit jobs in which every task writes a file. */
public final class HdfsDefaults {
  private static final String CLOSING = "dfs.client.block.write.locateFollowingBlock.";
  private static final String FIRST_DELAY = CLOSING + "initial.delay.ms";
  private static final String RETRIES = CLOSING + "retries";

  private HdfsDefaults() {}

  /**
   * Closing a file waits until the NameNode has heard of its last block, which takes milliseconds.
   * A client that asks too early sleeps for 400 ms, and twice as long each time, up to 12 s in all.
   * This starts at 6 ms and gives up no sooner, unless the site has chosen either value.
   */
  public static void apply(Configuration conf) {
    if (!isChosen(conf, FIRST_DELAY) && !isChosen(conf, RETRIES)) {
      conf.setInt(FIRST_DELAY, 6);
      conf.setInt(RETRIES, 12);
    }
  }

  private static boolean isChosen(Configuration conf, String key) {
    String[] sources = conf.getPropertySources(key);
    return sources != null && !Arrays.stream(sources).allMatch(s -> s.endsWith("-default.xml"));
  }
}
